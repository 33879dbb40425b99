import { ApiProperty } from '@nestjs/swagger';
import { GENOME_BUILDS } from '#gdc';
import type { GenomeBuild } from '#gdc';
import { TextField } from '#platform';

export class RegisterKitQuery {
  @TextField({
    max: 200,
    pattern: [/^(?!\s)[^\t\r\n]*(?<!\s)$/, 'must be one line, with no space at either end'],
    description: 'What read groups give as their `target_capture_kit`.',
  })
  name!: string;

  @TextField({ example: 'GRCh38', description: 'hg18, hg19 or GRCh38, by any usual name.' })
  genome_build!: string;
}

export class CaptureKitView {
  @ApiProperty() id!: number;
  @ApiProperty() name!: string;
  @ApiProperty({ enum: GENOME_BUILDS }) genome_build!: GenomeBuild;
  @ApiProperty() regions!: number;
  @ApiProperty({ description: 'Those that any region covers.' }) bases!: number;
  @ApiProperty({ description: 'Of the BED file as it is served.' }) md5sum!: string;
  @ApiProperty() registered_at!: Date;
}
