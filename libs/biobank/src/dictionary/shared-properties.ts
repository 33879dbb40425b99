import type { Property, Rule } from '#dictionary';

export const donorReference: Property = {
  type: 'string',
  title: 'Individual reference id',
  required: true,
  max_length: 255,
};

export function coded(list: string, title: string, required?: true): Property {
  return { type: 'code', title, list, required };
}

/** The ontology and version that go with the term in `property`. */
export function ontologyOf(property: string, required?: true): Record<string, Property> {
  return {
    [`${property}_ontology`]: coded('ontology', 'Ontology', required),
    [`${property}_ontology_version`]: coded('ontology_version', 'Ontology version', required),
  };
}

export function versionFitsOntology(property: string): Rule {
  return {
    rule: 'belongs',
    property: `${property}_ontology_version`,
    attribute: 'ontologies',
    to: `${property}_ontology`,
  };
}
