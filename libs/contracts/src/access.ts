import type { Properties } from './operation.js';

/** From least to most: each role can do all that the ones before it can. */
export const ROLES = ['reader', 'submitter', 'steward'] as const;
export type Role = (typeof ROLES)[number];

/** The issuer and the audience of every access token. */
export const TOKEN_ISSUER = 'accession';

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
}

export interface TokenClaims {
  sub: string;
  epoch: number;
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
