import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Log } from '../log.js';
import { PlatformSettings } from '../settings/platform-settings.js';

/** Every field but `value` is a label. */
export type Reading = { value: number } & Record<string, string | number>;

/** Prometheus metrics, on a port of their own so that the public one never shows them. */
@Injectable()
export class Metrics implements OnApplicationShutdown {
  private readonly registry = new Registry();
  private server: Server | undefined;

  constructor(
    private readonly settings: PlatformSettings,
    private readonly log: Log,
  ) {}

  counter(name: string, help: string, labelNames: string[]): Counter {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }

  histogram(name: string, help: string, labelNames: string[], buckets: number[]): Histogram {
    return new Histogram({ name, help, labelNames, buckets, registers: [this.registry] });
  }

  /** Read at each scrape. One that cannot be read is left out, and the others are still shown. */
  gauge(name: string, help: string, labelNames: string[], read: () => Reading[] | Promise<Reading[]>): void {
    const collect = async (): Promise<void> => {
      const readings = await Promise.resolve(read()).catch(() => []);
      gauge.reset();
      gauge.remove({});
      for (const { value, ...labels } of readings) gauge.set(labels, value);
    };
    const gauge: Gauge = new Gauge({ name, help, labelNames, collect, registers: [this.registry] });
  }

  async listen(): Promise<void> {
    const { metricsPort: port, metricsHost: host } = this.settings;
    if (port === undefined) return;
    collectDefaultMetrics({ register: this.registry });
    this.server = createServer((request, response) => {
      if (request.url?.split('?')[0] !== '/metrics') response.writeHead(404).end();
      else
        this.registry.metrics().then(
          (text) => response.writeHead(200, { 'content-type': this.registry.contentType }).end(text),
          (error: unknown) => {
            this.log.error('could not collect the metrics', error);
            response.writeHead(500).end();
          },
        );
    });
    await once(this.server.listen(port, host), 'listening');
  }

  onApplicationShutdown(): void {
    this.server?.close().closeAllConnections();
  }
}
