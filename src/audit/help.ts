export const HELP = `Usage: frame-timers audit URL [flags]

Finds the page's polls, tries holding them in a hidden tab, and prints the requests
that are safe to paste. The app needs no change. The first run is on native timers.
Each run takes about four minutes, and a run that has a problem is followed by another.

Flags:
  --html FILE            Also write a page with the runs on a timeline
  --json                 Print only JSON
  --browser NAME         chromium (default), firefox, or the path of either
  --storage-state FILE   Playwright's cookies and storage, for an app behind a sign-in
  --steps FILE           A module whose before(page) and after(page) get Playwright's page
  --ignore-https-errors  Allow a development certificate
  --requests TEXT        Try these instead, written as for data-requests
  --policy NAME          Try this policy for the whole page instead
  --grace TIME           The second run's grace (default: 60s)
  --wake-every TIME      The time between two wake-ups of doze (default: 60s)
  --hidden TIME          Time to watch after the grace (default: 2.5 wake-every)
  --max-wake-ups N       Exit with 1 if the page as it ships wakes more often a minute
  --max-requests N       Exit with 1 if it makes more requests a minute
  --help, --version

A TIME is written as 90s, 2min or 1500ms. It also exits with 1 if the second run has a
problem, and with 2 if the page could not be audited.

Examples:
  npx frame-timers audit http://localhost:3000 --html audit.html
  npx frame-timers audit http://localhost:3000 --requests "/rpc#getStatus pause"
  npx frame-timers audit http://localhost:3000 --grace 5s --wake-every 10s
`;
