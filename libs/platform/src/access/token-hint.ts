import type { FastifyRequest } from 'fastify';
import { decodeJwt } from 'jose';
import { API_KEY_AUDIENCE } from '#contracts';
import { gdcPrefixOf } from '../http/gdc-door.js';
import { tokenOf } from './token-verifier.js';

/** What to tell a caller who sent no token that can be verified. */
export function tokenHint(request: FastifyRequest): string {
  const token = tokenOf(request);
  if (!token) {
    const other = gdcPrefixOf(request) ? ' or "X-Auth-Token: <token>"' : '';
    return `Send a token from GET /token in the header "Authorization: Bearer <token>"${other}.`;
  }
  if (looksLikeApiKey(token))
    return 'This is an API key, not a token. Exchange it at POST /user/credentials/api/access_token.';
  const which =
    token === request.headers['x-auth-token'] ? 'token in X-Auth-Token' : 'bearer token';
  return `The ${which} is not valid or has expired. Get a new one from GET /token.`;
}

function looksLikeApiKey(token: string): boolean {
  try {
    return decodeJwt(token).aud === API_KEY_AUDIENCE;
  } catch {
    return false;
  }
}
