import type { Properties } from './operation.js';

/** From least to most: each role can do all that the ones before it can. */
export const ROLES = ['reader', 'submitter', 'steward'] as const;
export type Role = (typeof ROLES)[number];

/** The audience of every access token, and the issuer of those that do not come by Gen3's routes. */
export const TOKEN_ISSUER = 'accession';

/** An API key is a JWT too. Its audience keeps it from passing for an access token. */
export const API_KEY_AUDIENCE = 'accession-api-key';

export interface Program {
  name: string;
  /** What was submitted for the program's own record, apart from its name. */
  properties: Properties;
}

export interface Project {
  id: number;
  project_id: string;
  program: string;
  code: string;
  name: string;
  suspended: boolean;
  /** What was submitted for the project's own record, and its program's, such as accession numbers. */
  properties?: Properties;
  program_properties?: Properties;
}

export interface Grant {
  project: Project;
  role: Role;
}

/** What a client may do right now. Tokens only say who the client is. */
export interface ClientAccess {
  id: string;
  admin: boolean;
  /** Rises when the secret is rotated or the client suspended, which ends earlier tokens. */
  tokenEpoch: number;
  grants: Grant[];
  /** The ids of its API keys that are in force. */
  apiKeys?: string[];
}

export interface TokenClaims {
  sub: string;
  epoch: number;
  /** The id of the API key that the token was given for, and ends with. */
  key?: string;
}

export function roleIncludes(held: Role, needed: Role): boolean {
  return ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** A project is named by its integer id or by its `project_id`, which always holds a hyphen. */
export function isNamedBy(project: Project, reference: string): boolean {
  return (
    String(project.id) === reference || project.project_id.toLowerCase() === reference.toLowerCase()
  );
}
