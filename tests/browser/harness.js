/** A real daemon on loopback, and headless Chromium pointed at it. */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';

export class Daemon {
  folder = mkdtempSync(join(tmpdir(), 'cleave-browser-'));
  url = 'http://127.0.0.1:0';

  /** After a stop, it comes back on the same port with the same jobs. */
  async start(workers = 1, ...more) {
    const flags = [
      '--listen',
      new URL(this.url).host,
      '--db',
      join(this.folder, 'jobs.db'),
      '--workers',
      workers,
      ...more,
    ];
    this.process = spawn(process.env.CLEAVED ?? 'build/cleaved', flags, {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.url = await new Promise((resolve, reject) => {
      let log = '';
      this.process.on('error', reject).on('exit', () => reject(new Error(log)));
      this.process.stderr.on('data', (text) => {
        log = log.slice(-1000) + text;
        const url = /listening on (https?:\S+),/.exec(log)?.[1];
        if (url) resolve(url);
      });
    });
    return this;
  }

  async stop() {
    if (this.process.kill()) await once(this.process, 'exit');
  }

  async close() {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }

  async get(path) {
    return (await fetch(this.url + path)).json();
  }

  async submit(request, wait = 20) {
    const reply = await fetch(`${this.url}/v1/jobs?wait=${wait}`, {
      method: 'POST',
      body: JSON.stringify(request),
    });
    const job = await reply.json();
    assert.equal(reply.status, 201, job.detail);
    return job;
  }
}

export function launch() {
  const executablePath = execFileSync('sh', ['-c', 'command -v "${CHROMIUM:-chromium}"'], {
    encoding: 'utf8',
  }).trim();
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/**
 * A page that notes script errors, breaches of the policy and requests to anyone but the daemon.
 */
export async function watchedPage(browser, daemon, options = {}) {
  const page = await browser.newPage({ locale: 'en-GB', ...options });
  const troubles = [];
  page.setDefaultTimeout(15_000);
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on(
    'console',
    (message) => /Content.Security|Trusted/i.test(message.text()) && troubles.push(message.text()),
  );
  page.on(
    'request',
    (request) => request.url().includes(daemon.url) || troubles.push(request.url()),
  );
  return { page, troubles };
}

/** A dense spanning-tree problem, which at 80 vertices is far beyond a proof. */
export function denseTree(vertices) {
  let seed = 1;
  const cost = () => 1 + ((seed = (seed * 48271) % 2147483647) % 100);
  const [edges, pairs] = [[], []];
  const incident = Array.from({ length: vertices }, () => []);
  for (let one = 0; one < vertices; one++) {
    for (let other = 0; other < one; other++) {
      for (const end of [one, other]) {
        incident[end].forEach((edge) => pairs.push([edge, edges.length, cost()]));
        incident[end].push(edges.length);
      }
      edges.push([other, one, cost()]);
    }
  }
  return { type: 'quadratic_spanning_tree', vertices, edges, pairs };
}
