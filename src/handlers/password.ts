/* Only a form can say that a field is a password, and not while the page shows it as text. */
import type { Field } from './field.js';

const PART_OF_A_NAME = /pass_?(word|wort|wd|phrase|code)|pwd|kennwort|wachtwoord|contrase[nñ]a/i;
/** These are also in other words, such as "passenger". */
const WHOLE_WORD = /^(pass|passe|pw|psw|pin|secret|senha)$/i;
/** In `password[first]` and `passwords[0]`, the key before this one says what the field is. */
const QUALIFIER = /^(\d*|first|second|new|old|current|confirm|confirmation|repeat|value)$/i;

export function isPassword({ kind, name }: Field): boolean {
  if (kind === 'password') return true;
  const keys = name.split(/[.[\]]/).filter((key) => !QUALIFIER.test(key));
  const key = keys.at(-1) ?? '';
  const words = key.match(/[A-Z]?[a-z]+|[A-Z]+/g) ?? [];
  return PART_OF_A_NAME.test(key) || words.some((word) => WHOLE_WORD.test(word));
}
