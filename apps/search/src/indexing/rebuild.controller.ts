import { Body, Controller, Get, HttpCode, Post } from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiTags,
} from '@nestjs/swagger';
import { AdminOnly, CurrentActor, ProjectField } from '#platform';
import type { Actor } from '#platform';
import { Rebuilder } from './rebuilder.js';

class RebuildInput {
  @ProjectField({ optional: true }) project?: string;
}

class RebuildProgress {
  @ApiProperty({ description: 'Projects in the index.' }) projects!: number;
  @ApiProperty({ description: 'Those that are still to be rebuilt.' }) rebuilding!: number;
}

@ApiTags('Operations')
@Controller('api/v1/index')
export class RebuildController {
  constructor(private readonly rebuilder: Rebuilder) {}

  @Get()
  @AdminOnly()
  @ApiOperation({ summary: 'Read how far a rebuild of the search index has come' })
  @ApiOkResponse({ type: RebuildProgress })
  progress(): Promise<RebuildProgress> {
    return this.rebuilder.progress();
  }

  @Post('rebuild')
  @HttpCode(202)
  @AdminOnly()
  @ApiOperation({ summary: 'Rebuild the search index, or one project in it, while it serves' })
  @ApiAcceptedResponse({ type: RebuildProgress })
  async rebuild(
    @CurrentActor() actor: Actor,
    @Body() { project }: RebuildInput,
  ): Promise<RebuildProgress> {
    await this.rebuilder.ask(actor, project);
    return this.rebuilder.progress();
  }
}
