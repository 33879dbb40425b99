import { z } from 'zod';
import { topics } from './topics.js';

/** Describes the one topic that is for outside consumers, from the schema that we publish with. */
export function asyncApiDocument(): object {
  const { name: address, schema } = topics.commits;
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Accession commit feed',
      version: '1',
      description:
        'One message for each commit, at least once and in no promised order. It holds no record. ' +
        'Fetch those from GET /api/v1/projects/{project}/commits/{number}/changes, under your own grants.',
    },
    defaultContentType: 'application/json',
    channels: {
      commits: { address, messages: { commit: { $ref: '#/components/messages/commit' } } },
    },
    operations: { announceCommit: { action: 'send', channel: { $ref: '#/channels/commits' } } },
    components: {
      messages: {
        commit: {
          summary: 'A commit was made. Its project and number identify it.',
          headers: {
            type: 'object',
            properties: {
              traceparent: { type: 'string', description: 'W3C trace context, if tracing is on.' },
            },
          },
          // As input, so that it allows the fields that later versions add.
          payload: z.toJSONSchema(schema, { target: 'draft-7', io: 'input' }),
          bindings: { kafka: { key: { type: 'string', description: "The project's id." } } },
        },
      },
    },
  };
}
