/** Ends the audit with its one sentence, and exit code 2. */
export class AuditFailure extends Error {}

/** The first line of an error, without the name of the Playwright call that failed. */
export function causeOf(error: unknown): string {
  const [line = ''] = String((error as Error | null)?.message ?? error)
    .trim()
    .split('\n');
  return line.replace(/^[a-z]\w*\.\w+: (Error: )?/, '').replace(/\.$/, '');
}

/** Rejects with `sentence` unless `work` ends in time. */
export function within<Result>(
  ms: number,
  sentence: string,
  work: Promise<Result>,
): Promise<Result> {
  let timer: NodeJS.Timeout;
  const limit = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new AuditFailure(sentence)), ms);
  });
  return Promise.race([work, limit]).finally(() => clearTimeout(timer));
}
