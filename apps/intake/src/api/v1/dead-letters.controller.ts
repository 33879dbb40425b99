import { Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiTags,
} from '@nestjs/swagger';
import { AdminOnly, ApiPage, ChoiceField, CurrentActor, PageQuery, SerialPipe } from '#platform';
import type { Actor, Page } from '#platform';
import { LETTER_STATUSES } from '../../dead-letters/dead-letter.entity.js';
import type { DeadLetterEntity, LetterStatus } from '../../dead-letters/dead-letter.entity.js';
import { DeadLettersService, projectOf } from '../../dead-letters/dead-letters.service.js';

class DeadLettersQuery extends PageQuery {
  @ChoiceField(LETTER_STATUSES, { optional: true }) status: LetterStatus = 'waiting';
}

class DeadLetterView {
  @ApiProperty() id!: number;
  @ApiProperty({ enum: LETTER_STATUSES }) status!: LetterStatus;
  @ApiProperty() topic!: string;
  @ApiProperty({ description: 'The service that gave up on it.' }) consumer!: string;
  @ApiProperty() error!: string;
  @ApiProperty({ type: Number, nullable: true }) project!: number | null;
  @ApiProperty({ type: Object, nullable: true }) message!: unknown;
  @ApiProperty({ format: 'date-time' }) received_at!: string;
}

function deadLetterView({ id, status, letter, receivedAt }: DeadLetterEntity): DeadLetterView {
  const { topic, consumer, error, payload } = letter;
  return {
    id: Number(id),
    status,
    topic,
    consumer,
    error,
    project: projectOf(letter) ?? null,
    message: payload,
    received_at: receivedAt.toISOString(),
  };
}

@ApiTags('Operations')
@Controller('api/v1/dead-letters')
export class DeadLettersController {
  constructor(private readonly letters: DeadLettersService) {}

  @Get()
  @AdminOnly()
  @ApiOperation({ summary: 'List the messages that a service gave up on, newest first' })
  @ApiPage(DeadLetterView)
  async list(@Query() query: DeadLettersQuery): Promise<Page<DeadLetterView>> {
    const page = await this.letters.list(query);
    return { ...page, items: page.items.map(deadLetterView) };
  }

  @Post(':letter/retry')
  @HttpCode(202)
  @AdminOnly()
  @ApiOperation({ summary: "Take back a dead letter's failure and do its work again" })
  @ApiAcceptedResponse({ type: DeadLetterView })
  async retry(
    @CurrentActor() actor: Actor,
    @Param('letter', SerialPipe) id: number,
  ): Promise<DeadLetterView> {
    return deadLetterView(await this.letters.retry(actor, id));
  }

  @Post(':letter/dismiss')
  @HttpCode(200)
  @AdminOnly()
  @ApiOperation({ summary: 'Mark a dead letter as dealt with' })
  @ApiOkResponse({ type: DeadLetterView })
  async dismiss(
    @CurrentActor() actor: Actor,
    @Param('letter', SerialPipe) id: number,
  ): Promise<DeadLetterView> {
    return deadLetterView(await this.letters.dismiss(actor, id));
  }
}
