import type { ZodType } from 'zod';
import * as messages from './messages.js';
import type { ChunkReference, Lane } from './messages.js';

export interface Topic<Message = unknown> {
  /** Ends in the schema's version. A change that old consumers cannot read needs a new topic. */
  name: string;
  schema: ZodType<Message>;
  /** Messages with the same key share a partition. */
  key(message: Message): string;
  /** Present on topics that are split into lanes. */
  lane?(message: Message): Lane;
}

/** A message ready for the transport. A channel is a topic, or one lane of it. */
export interface Envelope {
  channel: string;
  key: string;
  payload: unknown;
  /** The W3C `traceparent` of the work that sent it. */
  trace?: string | null;
}

function topic<Message>(
  definition: { schema: ZodType<Message> } & NoInfer<Omit<Topic<Message>, 'schema'>>,
): Topic<Message> {
  return definition;
}

const byProject = ({ project }: { project: number }): string => String(project);
const byChunk = ({ folder, chunk }: ChunkReference): string => `${folder}/${chunk}`;

export const topics = {
  chunks: topic({
    name: 'accession.chunks.v1',
    schema: messages.chunkReceived,
    key: byChunk,
    lane: ({ lane }) => lane,
  }),
  validated: topic({ name: 'accession.validated.v1', schema: messages.chunkOutcome, key: byChunk }),
  chunkResults: topic({
    name: 'accession.chunk-results.v1',
    schema: messages.chunkOutcome,
    key: byChunk,
  }),
  changesets: topic({
    name: 'accession.changesets.v1',
    schema: messages.changesetRequested,
    key: byProject,
    lane: ({ lane }) => lane,
  }),
  changesetResults: topic({
    name: 'accession.changeset-results.v1',
    schema: messages.changesetFinished,
    key: byProject,
  }),
  commits: topic({ name: 'accession.commits.v1', schema: messages.commitMade, key: byProject }),
  deadLetters: topic({
    name: 'accession.dead-letters.v1',
    schema: messages.deadLetter,
    key: (letter) => letter.topic,
  }),
};

function channelName(name: string, lane: Lane | undefined): string {
  return lane ? `${name}.${lane}` : name;
}

export function channelsOf(topic: Topic): { channel: string; lane: Lane }[] {
  return topic.lane
    ? messages.LANES.map((lane) => ({ channel: channelName(topic.name, lane), lane }))
    : [{ channel: topic.name, lane: 'quick' }];
}

export const ALL_CHANNELS: string[] = Object.values<Topic>(topics)
  .flatMap(channelsOf)
  .map(({ channel }) => channel);

export function envelope<Message>(
  topic: Topic<Message>,
  message: Message,
  trace?: string,
): Envelope {
  const channel = channelName(topic.name, topic.lane?.(message));
  return { channel, key: topic.key(message), payload: message, trace };
}
