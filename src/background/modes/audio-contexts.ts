import { realm } from '../../builtins.js';
import type { Mode, Watching } from './mode.js';
import { createWeakList } from './weak-list.js';

/** Sound from Web Audio. Whether a running context is silent cannot be told. */
export function watchAudioContexts({ watchCalls, listen, onChange }: Watching): Mode {
  const contexts = createWeakList<BaseAudioContext>(({ state }) => state === 'closed');

  function add(context: BaseAudioContext): BaseAudioContext {
    contexts.add(context);
    listen(context, ['statechange']);
    onChange();
    return context;
  }

  watchCalls(realm, 'AudioContext', add);
  // This finds a context whose class was saved before we loaded.
  watchCalls(realm.AudioNode?.prototype, 'connect', (result, { context }: AudioNode) => {
    if (!contexts.has(context) && !('startRendering' in context)) add(context);
    return result;
  });

  return { reason: 'sound', isActive: () => contexts.some(({ state }) => state === 'running') };
}
