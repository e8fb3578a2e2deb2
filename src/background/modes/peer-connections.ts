import { realm } from '../../builtins.js';
import type { Mode, Watching } from './mode.js';
import { createWeakList } from './weak-list.js';

function isOver({ signalingState, iceConnectionState }: RTCPeerConnection): boolean {
  return signalingState === 'closed' || iceConnectionState === 'failed';
}

/**
 * A WebRTC connection, from when it has a peer until it fails or is closed. A restart sets a
 * description again, so no listener is needed, which would keep a dropped connection alive.
 */
export function watchPeerConnections({ watchCalls, onChange }: Watching): Mode {
  const connections = createWeakList(isOver);

  watchCalls(
    realm.RTCPeerConnection?.prototype,
    'setRemoteDescription',
    (result, connection: RTCPeerConnection) => {
      // Called on anything else, it has returned a rejected promise.
      if (typeof connection?.signalingState !== 'string') return result;
      connections.add(connection);
      onChange();
      return result;
    },
  );

  return { reason: 'WebRTC', isActive: connections.some };
}
