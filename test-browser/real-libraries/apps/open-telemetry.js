import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { onEachCue, tell } from '../page/server.js';

const SUCCESS = 0;

const exporter = {
  async export(spans, onResult) {
    await fetch('/api', { method: 'POST', body: spans.map(({ name }) => name).join() });
    onResult({ code: SUCCESS });
  },
};

/** Spans leave in a batch, five seconds after the first. */
export default function ({ logEvery }) {
  const provider = new BasicTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] });
  function trace(number) {
    provider.getTracer('app').startSpan(`entry-${number}`).end();
    return tell('logged', number);
  }
  return () => onEachCue(logEvery, trace);
}
