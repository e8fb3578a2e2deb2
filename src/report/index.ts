export { formatReport } from './format.js';
export { onReport } from './on-report.js';
export type { ReportOptions } from './on-report.js';
export type { Report, ReportPath, ReportSource } from './types.js';
