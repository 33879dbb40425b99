import type { INestApplication } from '@nestjs/common';
import { SwaggerModule } from '@nestjs/swagger';
import type { OpenAPIObject } from '@nestjs/swagger';
import { OPENAPI_PATH } from './openapi.controller.js';

/** The page loads the description when it opens, so it starts with none. */
export function serveDocsPage(app: INestApplication): void {
  SwaggerModule.setup('docs', app, {} as OpenAPIObject, {
    raw: false,
    customSiteTitle: 'Accession API',
    swaggerOptions: { url: OPENAPI_PATH, spec: null, validatorUrl: null },
  });
}
