import { ApiProperty } from '@nestjs/swagger';
import { BCR_KINDS } from '#gdc';
import type { BcrKind } from '#gdc';

export class XmlMappingView {
  @ApiProperty({ enum: BCR_KINDS }) kind!: BcrKind;
  @ApiProperty({ description: 'Of its YAML.' }) sha256!: string;
  @ApiProperty({
    type: String,
    format: 'date-time',
    nullable: true,
    description: 'Null while the bundled mapping is in use.',
  })
  replaced_at!: string | null;
}
