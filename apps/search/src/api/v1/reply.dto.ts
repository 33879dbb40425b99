import { ApiExtraModels, ApiProperty, ApiPropertyOptional, getSchemaPath } from '@nestjs/swagger';
import type { Scalar } from '#filters';
import type { Kind } from '../../engine/model.js';
import type { Bucket, Facet, Stats } from '../../engine/query.js';

const SCALAR = { oneOf: [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }] };
const KINDS: Kind[] = ['text', 'integer', 'number', 'boolean', 'date', 'date_time', 'json'];

class SearchBucket implements Bucket {
  @ApiProperty(SCALAR) key!: Scalar;
  @ApiProperty() count!: number;
  @ApiPropertyOptional() label?: string;
  @ApiPropertyOptional(SCALAR) parent?: Scalar;
  @ApiPropertyOptional(SCALAR) from?: Scalar;
  @ApiPropertyOptional(SCALAR) to?: Scalar;
}

class SearchStats implements Stats {
  @ApiProperty() count!: number;
  @ApiPropertyOptional(SCALAR) min?: Scalar;
  @ApiPropertyOptional(SCALAR) max?: Scalar;
  @ApiPropertyOptional() avg?: number;
  @ApiPropertyOptional() sum?: number;
  @ApiPropertyOptional() std_deviation?: number;
  @ApiPropertyOptional({ type: 'object', additionalProperties: { type: 'number' } })
  percentiles?: Record<string, number>;
}

class SearchFacet implements Facet {
  @ApiProperty({ description: 'Records with no value.' }) missing!: number;
  @ApiPropertyOptional({ type: [SearchBucket] }) buckets?: SearchBucket[];
  @ApiPropertyOptional({ description: 'Values that have no bucket.' }) more?: number;
  @ApiPropertyOptional() stats?: SearchStats;
  @ApiPropertyOptional({ type: [SearchBucket] }) sparse?: SearchBucket[];
}

class Counted {
  @ApiProperty() total!: number;

  @ApiProperty({
    type: 'object',
    additionalProperties: { type: 'integer' },
    description: 'The commit that the reply reflects, by `project_id`.',
  })
  commits!: Record<string, number>;
}

@ApiExtraModels(SearchFacet)
export class SearchPage extends Counted {
  @ApiProperty({ type: 'array', items: { type: 'object', additionalProperties: true } })
  items!: Record<string, unknown>[];

  @ApiProperty({ type: String, nullable: true }) next!: string | null;

  @ApiProperty({ type: 'object', additionalProperties: { $ref: getSchemaPath(SearchFacet) } })
  facets!: Record<string, SearchFacet>;
}

export class QuickHit {
  @ApiProperty() type!: string;
  @ApiProperty() id!: string;
  @ApiPropertyOptional() project_id?: string;
  @ApiProperty({ description: 'The field that matched.' }) field!: string;
  @ApiProperty() value!: string;
  @ApiProperty({ enum: ['exact', 'prefix', 'inside'] }) match!: string;
}

export class QuickHits extends Counted {
  @ApiProperty({ type: [QuickHit] }) items!: QuickHit[];
}

export class FieldCode {
  @ApiProperty(SCALAR) value!: Scalar;
  @ApiPropertyOptional() label?: string;
  @ApiPropertyOptional(SCALAR) parent?: Scalar;
  @ApiPropertyOptional() concept?: string;
}

export class FieldView {
  @ApiProperty({ description: '`type.name`, as a search takes it.' }) field!: string;
  @ApiProperty() type!: string;
  @ApiProperty() name!: string;
  @ApiProperty({ enum: KINDS }) kind!: Kind;
  @ApiProperty({ description: 'A record can hold several values.' }) many!: boolean;
  @ApiPropertyOptional() title?: string;
  @ApiPropertyOptional() description?: string;
  @ApiPropertyOptional() units?: string;
  @ApiPropertyOptional({ type: [String] }) folder?: string[];
  @ApiPropertyOptional() concept?: string;
  @ApiPropertyOptional() linkout?: string;
  @ApiPropertyOptional({ description: 'Only special values have a code.' }) sparse?: boolean;
  @ApiPropertyOptional({ description: 'Text such as P50Y, which is measured in years.' })
  duration?: boolean;
  @ApiPropertyOptional() code_count?: number;
  @ApiPropertyOptional({ type: [FieldCode], description: 'Left out where there are over 50.' })
  codes?: FieldCode[];
}

export class FieldGroup {
  @ApiProperty() name!: string;
  @ApiProperty({ description: 'How many of the matching fields it has.' }) fields!: number;
}

export class FieldsPage extends Counted {
  @ApiProperty({ type: [FieldView] }) items!: FieldView[];
  @ApiProperty({ type: String, nullable: true }) next!: string | null;
  @ApiProperty({ type: String, nullable: true }) main!: string | null;
  @ApiProperty({ type: [FieldGroup] }) types!: FieldGroup[];
  @ApiProperty({ type: [FieldGroup], description: 'Those just below `folder`.' })
  folders!: FieldGroup[];
}
