import { FlagField, TextListField } from '#platform';

export class WriteQuery {
  @FlagField({ optional: true, description: "Answer at once, with the transaction's id." })
  async: boolean = false;
}

export class DeleteQuery extends WriteQuery {
  @TextListField({
    optional: true,
    separator: ',',
    description: 'Clear these properties, and keep the entities.',
  })
  fields?: string[];
}
