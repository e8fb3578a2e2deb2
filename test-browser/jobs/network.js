import * as Sentry from '@sentry/browser';
import { Client } from '@stomp/stompjs';
import { QueryClient, QueryObserver } from '@tanstack/query-core';
import mqttClient from 'mqtt';
import { io } from 'socket.io-client';
import { Upload } from 'tus-js-client';

const next = (emitter, event) => new Promise((resolve) => emitter.once(event, resolve));

export async function socketIo({ restarting }) {
  const socket = io(`http://${restarting}`, {
    transports: ['websocket'],
    reconnectionDelay: 500,
    reconnectionDelayMax: 500,
  });
  await next(socket, 'connect');
  return () => next(socket, 'connect');
}

export async function mqtt({ restarting }) {
  const client = mqttClient.connect(`ws://${restarting}/mqtt`, { reconnectPeriod: 500 });
  client.on('error', () => {});
  await next(client, 'connect');
  return () => next(client, 'connect');
}

/** The server fails each upload twice. */
export async function tus({ steady }) {
  const options = {
    endpoint: `http://${steady}/files`,
    retryDelays: [200, 400],
    storeFingerprintForResuming: false,
  };
  return () =>
    new Promise((onSuccess, onError) =>
      new Upload(new Blob(['data']), { ...options, onSuccess, onError }).start(),
    );
}

/** Logs leave in a batch, five seconds after the first. */
export async function sentry({ steady, id }) {
  Sentry.init({
    dsn: `http://key@${steady}/${id}`,
    enableLogs: true,
    defaultIntegrations: false,
    sendClientReports: false,
  });
  return async () => {
    Sentry.logger.info('Logged while hidden');
    await new Promise(
      (resolve) => (new WebSocket(`ws://${steady}/logs/${id}`).onmessage = resolve),
    );
  };
}

/** Asked to, the server says when it has had three more heartbeats. */
export async function stomp({ steady }) {
  const client = new Client({
    brokerURL: `ws://${steady}/stomp`,
    heartbeatOutgoing: 300,
    heartbeatIncoming: 0,
  });
  await new Promise((resolve) => {
    client.onConnect = resolve;
    client.activate();
  });
  return () => new Promise((resolve) => client.subscribe('/beats', resolve));
}

export async function tanStackQuery() {
  let onPoll = () => {};
  const queryFn = async () => onPoll() ?? null;
  const options = {
    queryKey: [],
    queryFn,
    refetchInterval: 300,
    refetchIntervalInBackground: true,
  };
  new QueryObserver(new QueryClient(), options).subscribe(() => {});
  let polls = 0;
  return () => new Promise((resolve) => (onPoll = () => void (++polls === 3 && resolve())));
}
