import { Upload } from 'tus-js-client';

export default function () {
  return () =>
    new Promise((onSuccess, onError) =>
      new Upload(new Blob(['data']), { endpoint: '/files', onSuccess, onError }).start(),
    );
}
