import { configureStore } from '@reduxjs/toolkit';
import { createApi, fetchBaseQuery, setupListeners } from '@reduxjs/toolkit/query';
import { appWith, PERIOD } from '../../page/named-polls.js';

const api = createApi({
  baseQuery: fetchBaseQuery({ baseUrl: '/api' }),
  endpoints: (build) => ({
    count: build.query({ query: (name) => name }),
    save: build.mutation({ query: () => ({ url: 'paused', method: 'POST', body: {} }) }),
  }),
});
const { dispatch } = configureStore({
  reducer: { [api.reducerPath]: api.reducer },
  middleware: (defaults) => defaults().concat(api.middleware),
});
setupListeners(dispatch);

const subscriptionOptions = { pollingInterval: PERIOD };

export default appWith({
  poll: (name) => dispatch(api.endpoints.count.initiate(name, { subscriptionOptions })),
  save: () => dispatch(api.endpoints.save.initiate()),
});
