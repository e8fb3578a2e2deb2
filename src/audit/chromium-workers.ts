/* Playwright lets go of a shared worker, and so reports none of its requests. We attach in its place. */
import type { Intercept } from './chromium-pipe.js';
import type { Launch } from './tab.js';

interface DevToolsMessage {
  method?: string;
  sessionId?: string;
  params: {
    sessionId: string;
    targetInfo: { type: string };
    requestId: string;
    request: { method: string; url: string };
    response: { status: number };
  };
}

export function watchSharedWorkers(onRequest: Launch['onWorkerRequest']): Intercept {
  const sessions = new Set<string | undefined>();
  const open = new Map<string, DevToolsMessage['params']['request']>();

  return ({ method, sessionId, params }: DevToolsMessage, send) => {
    if (method === 'Target.attachedToTarget' && params.targetInfo.type === 'shared_worker') {
      sessions.add(params.sessionId);
      for (const [index, command] of [
        'Network.enable',
        'Runtime.runIfWaitingForDebugger',
      ].entries())
        send({ id: index + 1, method: command, sessionId: params.sessionId });
      return true;
    }
    if (!sessions.has(sessionId)) return false;
    if (method === 'Network.requestWillBeSent') open.set(params.requestId, params.request);
    if (method === 'Network.responseReceived' && open.has(params.requestId)) {
      onRequest({ ...open.get(params.requestId)!, status: params.response.status });
      open.delete(params.requestId);
    }
    return true;
  };
}
