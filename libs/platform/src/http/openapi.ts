import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { OpenAPIObject } from '@nestjs/swagger';
import { Problem } from './problem.js';

/** Serves this service's part of the API description, which the gateway joins to the others. */
export function serveOpenApi(app: NestFastifyApplication): void {
  let document: OpenAPIObject | undefined;
  const describe = (): OpenAPIObject =>
    SwaggerModule.createDocument(app, new DocumentBuilder().build(), {
      extraModels: [Problem],
      autoTagControllers: false,
      operationIdFactory: (controller, method) =>
        `${controller.replace('Controller', '')}_${method}`,
    });
  app
    .getHttpAdapter()
    .getInstance()
    .get('/openapi.json', () => (document ??= describe()));
}
