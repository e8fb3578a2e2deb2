/** The package's version. A test keeps the two equal. */
export const VERSION = '0.4.0';

/**
 * Copies of one version find each other's parts by symbols of this name. Another version has keys of
 * its own, and is to us one more library that wraps the timers.
 */
export const KEY_NAME = `frame-timers@${VERSION}`;
