/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../scripts/lib/root.js';
import { QUICK } from '../../test-browser/audit/command.js';
import { pageWith, startSite } from '../../test-browser/audit/site.js';
import { command } from '../support/commands.js';
import { gitProject, installed, installedFiles, tarballProject } from '../support/projects.js';

describe('an install from a git URL', function () {
  this.timeout(600_000);

  it('builds the files of the archive from nothing, byte for byte', async () => {
    const projects = [await gitProject(), await tarballProject()];
    const [files, expected] = projects.map(installedFiles);
    assert.deepEqual(files, expected);
    const differs = (file) =>
      new Set(projects.map((project) => readFileSync(installed(project, file), 'latin1'))).size > 1;
    // `gitProject` leaves development dependencies out of the manifest.
    assert.deepEqual(files.filter(differs), ['package.json']);
  });

  it('audits a page with its command', async () => {
    const site = await startSite({ '/': pageWith("poll('/feed')") });
    try {
      const bin = path.join(await gitProject(), 'node_modules/.bin/frame-timers');
      const flags = [...QUICK, '--json'];
      // The driver is that of the folder in which it runs.
      const { advice } = JSON.parse(await command(ROOT, bin, 'audit', site.origin, ...flags));
      assert.deepEqual(advice.requests, { '/feed': 'pause' });
    } finally {
      site.close();
    }
  });
});
