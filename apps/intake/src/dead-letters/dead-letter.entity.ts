import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { DeadLetter } from '#contracts';

export const LETTER_STATUSES = ['waiting', 'retried', 'dismissed'] as const;
export type LetterStatus = (typeof LETTER_STATUSES)[number];

@Entity('dead_letters')
export class DeadLetterEntity {
  /** A bigint, which the driver reads as text. */
  @PrimaryGeneratedColumn({ type: 'bigint' }) id!: string;
  @Column('simple-json') letter!: DeadLetter;
  @Column('text') status!: LetterStatus;
  @Column('timestamptz') receivedAt!: Date;
}
