import { FetchInterceptor } from '@mswjs/interceptors/fetch';
import { XMLHttpRequestInterceptor } from '@mswjs/interceptors/XMLHttpRequest';

// It answers one path, and passes the others on.
for (const interceptor of [new FetchInterceptor(), new XMLHttpRequestInterceptor()]) {
  interceptor.on('request', ({ request, controller }) => {
    if (request.url.endsWith('/mocked')) controller.respondWith(new Response('from the mock'));
  });
  interceptor.apply();
}
