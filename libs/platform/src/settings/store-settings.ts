import { ChoiceField, FlagField, NumberField, TextField, TextListField } from '../input/fields.js';
import { UrlField } from './settings.js';

// Apart from the services' settings, since migrations and backups need these alone.

const LONG_TEXT = { optional: true, max: 4000 };
const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

export class DatabaseSettings {
  @TextField({ max: 4000 }) databaseUrl!: string;
  @ChoiceField(['run', 'wait']) migrations: 'run' | 'wait' = 'run';
}

export class KafkaSettings {
  @TextListField({ separator: ',' }) kafkaBrokers: string[] = [];
  @NumberField({ max: 1000 }) kafkaPartitions: number = 6;
  @FlagField() kafkaCreateTopics: boolean = true;
  @FlagField() kafkaTls: boolean = false;
  @TextField(LONG_TEXT) kafkaCaFile?: string;
  @TextField(LONG_TEXT) kafkaCertFile?: string;
  @TextField(LONG_TEXT) kafkaKeyFile?: string;
  @ChoiceField(SASL_MECHANISMS, { optional: true })
  kafkaSaslMechanism?: (typeof SASL_MECHANISMS)[number];
  @TextField(LONG_TEXT) kafkaUsername?: string;
  @TextField(LONG_TEXT) kafkaPassword?: string;
}

export class ObjectStoreSettings {
  @TextField(LONG_TEXT) objectsDir?: string;
  @TextField({ optional: true }) s3Bucket?: string;
  @TextField({ min: 0 }) s3Prefix: string = '';
  @UrlField({ optional: true }) s3Endpoint?: string;
  @TextField() s3Region: string = 'us-east-1';
  @FlagField({ optional: true }) s3PathStyle?: boolean;
  @TextField(LONG_TEXT) s3AccessKeyId?: string;
  @TextField(LONG_TEXT) s3SecretAccessKey?: string;
  @FlagField() s3CreateBucket: boolean = false;
}
