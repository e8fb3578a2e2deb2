import { HttpTransportType, HubConnectionBuilder } from '@microsoft/signalr';

export default async function () {
  const options = { skipNegotiation: true, transport: HttpTransportType.WebSockets };
  await new HubConnectionBuilder().withUrl('/socket', options).build().start();
}
