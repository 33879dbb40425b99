import { Controller, Get } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { asyncApiDocument } from '#contracts';
import { Outage } from '#platform';
import { GatewaySettings } from '../gateway-settings.js';
import type { Service } from '../gateway-settings.js';
import { ROUTES } from '../proxy/routes.js';
import { joinDocuments } from './join-documents.js';

export const OPENAPI_PATH = '/api/v1/openapi.json';

@Controller()
export class OpenApiController {
  constructor(private readonly settings: GatewaySettings) {}

  @Get(OPENAPI_PATH)
  async document(): Promise<OpenAPIObject> {
    const services = Object.keys(ROUTES) as Service[];
    return joinDocuments(await Promise.all(services.map((service) => this.partOf(service))));
  }

  @Get('/api/v1/asyncapi.json')
  events(): object {
    return asyncApiDocument();
  }

  private async partOf(service: Service): Promise<OpenAPIObject> {
    const url = `${this.settings.originOf(service)}/openapi.json`;
    const response = await fetch(url, { signal: AbortSignal.timeout(10_000) }).catch(
      () => undefined,
    );
    if (response?.ok) return (await response.json()) as OpenAPIObject;
    throw new Outage(`The ${service} service does not answer`);
  }
}
