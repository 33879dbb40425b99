import type { Feature } from '#platform';
import { SetResolver } from './set-resolver.js';

export const sets: Feature = { controllers: [], providers: [SetResolver] };
