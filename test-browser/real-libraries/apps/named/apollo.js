import { HttpLink } from '@apollo/client';
import { createClient, pollWith, saveWith } from '../../page/apollo.js';
import { appWith } from '../../page/named-polls.js';

const client = createClient(new HttpLink({ uri: '/graphql' }));

export default appWith({ poll: (name) => pollWith(client, name), save: () => saveWith(client) });
