import { ApiProperty } from '@nestjs/swagger';
import type { CommitMade } from '#contracts';
import { ChoiceField, NumberField, PageQuery, ProjectField } from '#platform';

export class CommitFeedQuery extends PageQuery {
  @NumberField({
    optional: true,
    min: 0,
    max: 60,
    description: 'Seconds to hold the reply while there is no entry.',
  })
  wait: number = 0;

  @ChoiceField(['beginning', 'now'], { optional: true, description: 'Where, without a cursor.' })
  start: 'beginning' | 'now' = 'beginning';

  @ProjectField({ optional: true }) project?: string;
}

export class CommitFeedEntry implements CommitMade {
  @ApiProperty({ description: "The project's integer `id`." }) project!: number;
  @ApiProperty() number!: number;
  @ApiProperty() created!: number;
  @ApiProperty() updated!: number;
  @ApiProperty() deleted!: number;
  @ApiProperty({ format: 'date-time' }) committed_at!: string;
}

export class CommitFeedPage {
  @ApiProperty({ type: [CommitFeedEntry] }) items!: CommitFeedEntry[];
  @ApiProperty({ description: 'The cursor to keep. It is never null: the feed has no end.' })
  next!: string;
}
