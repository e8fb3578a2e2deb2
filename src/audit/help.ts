export const HELP = `Usage: frame-timers audit URL [flags]

Opens URL twice and really hides both tabs: one on native timers, and one under
doze. Prints what each did, what broke, and the configuration to use. The app
needs no change. By default it takes about four minutes.

Flags:
  --hidden TIME         Time to watch after the grace (default: 2.5 wake-every)
  --policy NAME         The second run's policy (default: doze, or the page's own)
  --grace TIME          The second run's grace (default: 60s)
  --wake-every TIME     The time between two wake-ups of doze (default: 60s)
  --browser NAME        chromium (default), firefox, or the path of either
  --storage-state FILE  Playwright's cookies and storage, for an app behind a sign-in
  --steps FILE          A module whose before(page) and after(page) get Playwright's page
  --max-wake-ups N      Exit with 1 if the page as it ships wakes more often a minute
  --max-requests N      Exit with 1 if it makes more requests a minute
  --json                Print only JSON
  --help, --version

A TIME is written as 90s, 2min or 1500ms.

Examples:
  npx frame-timers audit http://localhost:3000
  npx frame-timers audit http://localhost:3000 --browser firefox --max-requests 2
  npx frame-timers audit http://localhost:3000 --grace 5s --wake-every 10s
`;
