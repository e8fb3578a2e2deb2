/* Runs that saw a sign-in, or different pages, tell nothing of the page that was asked for. */
import { HOW_TO_SIGN_IN } from './drive.js';
import { AuditFailure } from './failure.js';
import { commonName } from './names.js';
import { placeOf } from './page/place.js';
import type { Run } from './run.js';

const SIGN_IN = /\b(log[-_]?[io]n|sign[-_]?in|sso|oauth\d?|authorize|authenticate)\b|\/auth\/?$/i;
/** A page that leaves for a sign-in within this many ms had no session to lose. */
const AT_ONCE = 5000;

type Start = Pick<Run, 'url' | 'hasPasswordField'>;

export const isSignIn = (place: string): boolean => SIGN_IN.test(place);

/** A page's address, with no id and no secret. */
export function describePage(address: string): string {
  const url = new URL(address);
  return `${url.protocol}//${url.host}${placeOf(url, url)}`;
}

function refuse(cause: string): never {
  throw new AuditFailure(`${cause}. ${HOW_TO_SIGN_IN}.`);
}

/** `asked` is the URL that the user gave. */
export function checkStart(start: Start, asked: string, first: Start | undefined): void {
  const expected = first?.url ?? describePage(asked);
  const [place, other] = [start.url, expected].map((one) => one.replace(/\/$/, ''));
  const hasMoved = commonName(place!, other!) === undefined;
  if (first === undefined) {
    const isAtSignIn = start.hasPasswordField || (isSignIn(start.url) && !isSignIn(expected));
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
  if (isSignIn(describePage(asked))) return;
  const sent = run.events.find(
    ({ kind, text, at }) => kind === 'navigation' && at >= 0 && at < AT_ONCE && isSignIn(text),
  );
  if (sent) refuse(`The page was sent to a sign-in, ${sent.text}`);
  if (run.hasPasswordField && !hasPolls) refuse('The page asks for a password, and has no poll');
}
