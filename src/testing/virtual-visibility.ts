import type { Overrides } from './overrides.js';

export interface VirtualVisibility {
  /** `onChange` runs before the page's listeners. */
  set(isHidden: boolean, onChange: () => void): void;
  /** To be called once the overrides are undone: tells a hidden page that it is back. */
  end(): void;
}

/** The page starts visible, which a plain jsdom is not. With no document, only `onChange` is called. */
export function overrideVisibility(overrides: Overrides): VirtualVisibility {
  const page = globalThis.document as Document | undefined;
  let isHidden = false;

  function announce(): void {
    if (page === undefined) return;
    // The global `Event` may be Node's, which a simulated document refuses.
    const event = page.createEvent('Event');
    event.initEvent('visibilitychange', true, false);
    page.dispatchEvent(event);
  }

  if (page !== undefined) {
    overrides.define(page, 'hidden', { get: () => isHidden });
    overrides.define(page, 'visibilityState', { get: () => (isHidden ? 'hidden' : 'visible') });
  }
  return {
    set(shouldHide, onChange) {
      if (shouldHide === isHidden) return;
      isHidden = shouldHide;
      onChange();
      announce();
    },
    end() {
      if (isHidden) announce();
    },
  };
}
