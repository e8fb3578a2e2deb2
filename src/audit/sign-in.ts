/* Runs that saw a sign-in, or different pages, tell nothing of the page that was asked for. */
import { patternOf } from '../report/request-names.js';
import { HOW_TO_SIGN_IN } from './drive.js';
import { AuditFailure } from './failure.js';
import { commonName } from './names.js';
import type { Run } from './run.js';

const SIGN_IN = /\b(log[-_]?[io]n|sign[-_]?in|sso|o?auth\d?|authorize|authenticate)\b/i;
/** A page that leaves for a sign-in within this many ms had no session to lose. */
const AT_ONCE = 5000;

type Start = Pick<Run, 'url' | 'hasPasswordField'>;

export const isSignIn = (address: string): boolean => SIGN_IN.test(address.split('?')[0]!);

function placeOf(address: string): string {
  const url = new URL(address);
  return url.origin + patternOf(url, url).replace(/\/$/, '');
}

function refuse(cause: string): never {
  throw new AuditFailure(`${cause}. ${HOW_TO_SIGN_IN}.`);
}

/** `asked` is the URL that the user gave. */
export function checkStart(start: Start, asked: string, first: Start | undefined): void {
  const [place, expected] = [placeOf(start.url), placeOf(first?.url ?? asked)];
  const hasMoved = commonName(place, expected) === undefined;
  if (first === undefined) {
    const isAtSignIn = start.hasPasswordField || isSignIn(new URL(start.url).pathname);
    if (hasMoved && isAtSignIn) refuse(`The page was sent to a sign-in, ${start.url}`);
  } else if (hasMoved || start.hasPasswordField !== first.hasPasswordField) {
    const seen = hasMoved ? start.url : 'one that differs by a password field';
    refuse(
      `The runs began on different pages: ${first.url}, and then ${seen}. A saved session may be good for one run only`,
    );
  }
}

/** For what shows only once the first run is over. */
export function checkFirstRun(run: Run, asked: string, hasPolls: boolean): void {
  if (isSignIn(new URL(asked).pathname)) return;
  const sent = run.events.find(
    ({ kind, text, at }) => kind === 'navigation' && at >= 0 && at < AT_ONCE && isSignIn(text),
  );
  if (sent) refuse(`The page was sent to a sign-in, ${sent.text}`);
  if (run.hasPasswordField && !hasPolls) refuse('The page asks for a password, and has no poll');
}
