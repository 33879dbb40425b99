import { DEFAULT_READ_LIMITS } from '#contracts';
import type { ReadLimits } from '#contracts';
import { NumberField, ServiceSettings } from '#platform';

export class IntakeSettings extends ServiceSettings {
  @NumberField() maxOperations: number = 10_000;
  @NumberField() maxTransactionEntities: number = 100_000;
  @NumberField({ min: 0, max: 1000 }) maxImmediateEntities: number = 200;
  @NumberField({ max: 50_000 }) chunkOperations: number = 5000;
  @NumberField({ min: 0, max: 64 }) intakeThreads: number = 1;
  @NumberField() maxProjectBacklog: number = 500_000;
  @NumberField() maxBacklog: number = 5_000_000;
  @NumberField() resendAfterSeconds: number = 900;
  @NumberField({ min: 0, max: 36_500, fractional: true }) stagingExpiryDays: number = 30;
  @NumberField() maxColumns: number = DEFAULT_READ_LIMITS.maxColumns;
  @NumberField({ max: 64 * 2 ** 20 }) maxCellBytes: number = DEFAULT_READ_LIMITS.maxCellBytes;
  @NumberField() maxArchiveExpansion: number = DEFAULT_READ_LIMITS.maxArchiveExpansion;
  @NumberField({ min: 0, max: 36_500, fractional: true }) uploadRetentionDays: number = 7;

  get readLimits(): ReadLimits {
    const { maxUploadBytes, maxColumns, maxCellBytes, maxArchiveExpansion } = this;
    return { maxUploadBytes, maxColumns, maxCellBytes, maxArchiveExpansion };
  }
}
