import { applyDecorators } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
} from '@nestjs/swagger';
import { ReadsOwnBody, TextField } from '#platform';

export const GDC_TAG = 'GDC and Gen3';

export class Links {
  @ApiProperty({ type: [String], example: ['/v0/submission/CGCI'] }) links!: string[];
}

export class ProgramReply {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() name!: string;
  @ApiProperty() message!: string;
  @ApiPropertyOptional({ type: [String] }) warnings?: string[];
}

export class DictionaryChoice {
  @TextField({
    optional: true,
    pattern: [/^[A-Za-z][\w-]*(@[\w.+-]+)?$/, 'must be a name, or name@version'],
    description: "For a new project. Without it, the instance's default.",
  })
  dictionary?: string;
}

/** A route that takes one entity, as JSON or as a table. */
export function TakesEntity(summary: string, example: object): MethodDecorator {
  return applyDecorators(
    ReadsOwnBody(),
    ApiOperation({ summary }),
    ApiConsumes('application/json', 'text/tab-separated-values', 'text/csv'),
    ApiBody({ schema: { type: 'object', example } }),
  );
}
