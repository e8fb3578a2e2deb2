/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { startServer } from '../scripts/lib/static-server.js';

describe('the static server', () => {
  let directory;
  let server;

  before(async () => {
    directory = await mkdtemp(path.join(tmpdir(), 'frame-timers-'));
    await mkdir(path.join(directory, 'root/.git'), { recursive: true });
    for (const file of ['outside.txt', 'root/index.html', 'root/.env', 'root/.git/config']) {
      await writeFile(path.join(directory, file), file);
    }
    await symlink(path.join(directory, 'outside.txt'), path.join(directory, 'root/link.txt'));
    server = await startServer({ root: path.join(directory, 'root') });
  });

  after(async () => {
    await server.close();
    await rm(directory, { recursive: true });
  });

  // Not `fetch`, which would resolve the dots before it sends the path.
  async function statusOf(rawPath) {
    const [response] = await once(get(server.origin, { path: rawPath }), 'response');
    return response.resume().statusCode;
  }

  it('serves index.html for a directory, whatever the query', async () => {
    assert.equal(await statusOf('/?a=1'), 200);
  });

  it('serves nothing outside its root, no dotfile and no malformed path', async () => {
    const outside = ['/../outside.txt', '/%2e%2e%2foutside.txt', '/link.txt'];
    for (const refused of [...outside, '/.env', '/%2egit/config', '/%', '/%00']) {
      assert.equal(await statusOf(refused), 404, refused);
    }
  });
});
