import { ApiProperty } from '@nestjs/swagger';
import { PAIRED_STRATEGIES, PAIRING_RULES } from '#gdc';
import type { NamedRecord, Pair } from '#gdc';

export class RecordName implements NamedRecord {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ type: String, nullable: true }) submitter_id!: string | null;
}

export class ReadinessFinding extends RecordName {
  @ApiProperty() type!: string;
  @ApiProperty() message!: string;
}

export class CheckResult {
  @ApiProperty({ example: 'MISSING_AGE' }) code!: string;
  @ApiProperty({ enum: ['error', 'warning'] }) severity!: 'error' | 'warning';
  @ApiProperty() title!: string;
  @ApiProperty() advice!: string;
  @ApiProperty({ description: 'All its findings.' }) count!: number;
  @ApiProperty({ type: [ReadinessFinding], description: 'The first 20.' })
  records!: ReadinessFinding[];
}

export class ReadinessReport {
  @ApiProperty({ description: 'No error blocks submit and release.' }) ready!: boolean;
  @ApiProperty({ description: 'The commit that was checked.' }) commit!: number;
  @ApiProperty() errors!: number;
  @ApiProperty() warnings!: number;
  @ApiProperty({ type: [CheckResult], description: 'Those that found anything, errors first.' })
  checks!: CheckResult[];
}

export class PairView implements Pair {
  @ApiProperty() case!: RecordName;
  @ApiProperty({ enum: PAIRED_STRATEGIES }) strategy!: Pair['strategy'];
  @ApiProperty({ description: 'An aliquot.' }) tumor!: RecordName;
  @ApiProperty({ type: RecordName, nullable: true }) normal!: RecordName | null;
  @ApiProperty({ enum: PAIRING_RULES }) rule!: Pair['rule'];
  @ApiProperty() reason!: string;
  @ApiProperty({ description: 'No submission has fixed it yet.' }) provisional!: boolean;
  @ApiProperty({ type: Number, nullable: true, description: 'The commit that it was fixed from.' })
  commit!: number | null;
}

export class PlatformUnitView extends RecordName {
  @ApiProperty({ type: String, nullable: true, example: 'H7KJ2BCXX.3.ACGTACGT' })
  platform_unit!: string | null;
}
