import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { createClient, pollWith, saveWith } from '../../page/apollo.js';
import { appWith } from '../../page/named-polls.js';

// Polls of one client would share a batch, which is named only if all of it is.
const clients = {};
const clientOf = (name) => (clients[name] ??= createClient(new BatchHttpLink({ uri: '/graphql' })));

export default appWith({
  poll: (name) => pollWith(clientOf(name), name),
  save: () => saveWith(clientOf('paused')),
});
