import {
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Put,
  Query,
} from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { AdminOnly, AnyClient, ApiPage, CurrentActor, PageQuery } from '#platform';
import type { Actor, Page } from '#platform';
import {
  ClientView,
  ClientWithSecret,
  CreateClient,
  SetGrant,
  UpdateClient,
} from './client.dto.js';
import { ClientsService } from './clients.service.js';

@ApiTags('Clients')
@Controller('api/v1')
export class ClientsController {
  constructor(private readonly clients: ClientsService) {}

  @Get('me')
  @AnyClient()
  @ApiOperation({ summary: 'Read the calling client and its grants' })
  @ApiOkResponse({ type: ClientView })
  me(@CurrentActor() actor: Actor): Promise<ClientView> {
    return this.clients.get(actor.id);
  }

  @Post('clients')
  @AdminOnly()
  @ApiOperation({ summary: 'Create a client' })
  @ApiCreatedResponse({ type: ClientWithSecret })
  create(@CurrentActor() actor: Actor, @Body() body: CreateClient): Promise<ClientWithSecret> {
    return this.clients.create(actor, body);
  }

  @Get('clients')
  @AdminOnly()
  @ApiOperation({ summary: 'List clients' })
  @ApiPage(ClientView)
  list(@Query() query: PageQuery): Promise<Page<ClientView>> {
    return this.clients.list(query);
  }

  @Get('clients/:client')
  @AdminOnly()
  @ApiOperation({ summary: 'Read a client' })
  @ApiOkResponse({ type: ClientView })
  get(@Param('client') id: string): Promise<ClientView> {
    return this.clients.get(id);
  }

  @Patch('clients/:client')
  @AdminOnly()
  @ApiOperation({ summary: 'Rename, suspend or resume a client' })
  @ApiOkResponse({ type: ClientView })
  update(
    @CurrentActor() actor: Actor,
    @Param('client') id: string,
    @Body() body: UpdateClient,
  ): Promise<ClientView> {
    return this.clients.update(actor, id, body);
  }

  @Delete('clients/:client')
  @HttpCode(204)
  @AdminOnly()
  @ApiOperation({ summary: 'Revoke a client for good' })
  revoke(@CurrentActor() actor: Actor, @Param('client') id: string): Promise<void> {
    return this.clients.revoke(actor, id);
  }

  @Post('clients/:client/secret')
  @AdminOnly()
  @ApiOperation({ summary: 'Give a client a new secret, which ends the old one and its tokens' })
  @ApiCreatedResponse({ type: ClientWithSecret })
  rotateSecret(
    @CurrentActor() actor: Actor,
    @Param('client') id: string,
  ): Promise<ClientWithSecret> {
    return this.clients.rotateSecret(actor, id);
  }

  @Put('clients/:client/grants/:project')
  @AdminOnly()
  @ApiOperation({ summary: "Set a client's role on a project" })
  @ApiOkResponse({ type: ClientView })
  grant(
    @CurrentActor() actor: Actor,
    @Param('client') id: string,
    @Param('project') project: string,
    @Body() { role }: SetGrant,
  ): Promise<ClientView> {
    return this.clients.setGrant(actor, id, project, role);
  }

  @Delete('clients/:client/grants/:project')
  @AdminOnly()
  @ApiOperation({ summary: "Withdraw a client's role on a project" })
  @ApiOkResponse({ type: ClientView })
  withdraw(
    @CurrentActor() actor: Actor,
    @Param('client') id: string,
    @Param('project') project: string,
  ): Promise<ClientView> {
    return this.clients.setGrant(actor, id, project);
  }
}
