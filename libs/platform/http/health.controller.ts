import { Controller, Get, ServiceUnavailableException } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Public } from './access.js';
import { OneOf } from './fields.js';
import { Answers } from './routes.js';

class HealthView {
  @OneOf(['ok']) status!: 'ok';
}

@Controller('health')
export class HealthController {
  constructor(private readonly database: Database) {}

  @Get('live')
  @Public()
  @Answers(200, HealthView, 'The process is running')
  live(): HealthView {
    return { status: 'ok' };
  }

  @Get('ready')
  @Public()
  @Answers(200, HealthView, 'The process reaches its database; 503 if not')
  async ready(): Promise<HealthView> {
    await this.database.query('SELECT 1').catch(() => {
      throw new ServiceUnavailableException('The database does not answer.');
    });
    return { status: 'ok' };
  }
}
