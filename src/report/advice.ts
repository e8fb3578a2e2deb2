/* The settings that would quiet a hidden page, or fix what it lost. The audit prints them too. */
import type { BackgroundPolicy } from '../timers/settings.js';
import type { ReportSource } from './types.js';

export interface Advice {
  /** One or two sentences. */
  text: string;
  /** The sources that it is about. */
  sources: string[];
  /** Ready to paste. */
  code: string[];
}

/** A source with what to call it, and the package that it is in, if that is known. */
export interface NamedSource extends ReportSource {
  title: string;
  package?: string;
}

/** The reasons that a policy given by name overrules, and that a plain poll may have. */
const GUESSES: ReportSource['awakeBecause'][] = ['write', 'several timers'];

export const mayDozeByName = ({ awakeBecause }: ReportSource): boolean =>
  GUESSES.includes(awakeBecause);

export function adviseDoze(text: string, timing: Record<string, number> = {}): Advice {
  const settings = Object.entries(timing);
  const toAttribute = (name: string): string => name.replace(/[A-Z]/, '-$&').toLowerCase();
  const attributes = settings.map(([name, ms]) => ` data-${toAttribute(name)}="${ms}"`).join('');
  const options = settings.map(([name, ms]) => `, ${name}: ${ms}`).join('');
  return {
    text,
    sources: [],
    code: [
      `<script src="frame-timers.min.js" data-background="doze"${attributes}></script>`,
      `// Or, in the bundler's plugins: frameTimers({ background: 'doze'${options} })`,
    ],
  };
}

function giveByName(policy: BackgroundPolicy, sources: NamedSource[]): string[] {
  const packages = new Set(sources.flatMap((source) => source.package ?? []));
  const entries = [...packages].map((name) => `${JSON.stringify(name)}: '${policy}'`);
  const forApp = [
    '// At the top of the file or function that sets the timer. A module imports createScope.',
    `const { setTimeout, setInterval } = FrameTimers.createScope({ background: '${policy}' });`,
  ];
  return [
    ...(sources.some((source) => source.package === undefined) ? forApp : []),
    ...(entries.length > 0 ? ["// In the plugin's options:"] : []),
    ...(entries.length > 0 ? [`packages: { ${entries.join(', ')} }`] : []),
  ];
}

function adviseByName(text: string, policy: BackgroundPolicy, sources: NamedSource[]): Advice[] {
  if (sources.length === 0) return [];
  return [{ text, sources: sources.map(({ title }) => title), code: giveByName(policy, sources) }];
}

export const adviseQuieting = (sources: NamedSource[]): Advice[] =>
  adviseByName(
    'These stay awake because they write, or set several timers that look alike. If one is ' +
      'only a poll, give it doze by name. Leave a save, a lease or a heartbeat as it is.',
    'doze',
    sources,
  );

export const adviseFixes = (sources: NamedSource[]): Advice[] =>
  adviseByName(
    'These were cancelled while overdue, and natively would have fired. If one must fire, give it ' +
      'native by name.',
    'native',
    sources.filter(({ cancelled }) => cancelled > 0),
  );
