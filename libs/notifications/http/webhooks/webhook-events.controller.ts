import { Controller, Get } from '@nestjs/common';
import { ApiExtraModels } from '@nestjs/swagger';
import { Answers, type Page, PageOf, Requires } from '#platform';
import { EVENT_TYPES, TEST_EVENT } from '../../application/webhooks/event-types.js';
import { WebhookEventTypeView } from './webhook.views.js';

const ALL = [...EVENT_TYPES, TEST_EVENT];

@Controller('api/v1/admin/webhook-events')
@ApiExtraModels(...new Set(ALL.map(({ view }) => view)))
export class WebhookEventsController {
  @Get()
  @Requires('audit:read')
  @Answers(200, PageOf(WebhookEventTypeView), 'Every type of webhook event, on one page')
  list(): Page<WebhookEventTypeView> {
    const items = ALL.map(({ type, description, view }) => ({ type, description, schema: view.name }));
    return { items, nextCursor: null };
  }
}
