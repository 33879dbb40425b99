import { Controller, HttpCode, Param, Post, Put } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { CurrentTenant, GDC_PATH, ProgramProjectRole, SerialPipe } from '#platform';
import type { Tenant } from '#platform';
import { TransactionsService } from '../../transactions/transactions.service.js';

const CLOSE = { summary: 'Close a dry run, so that it cannot be committed' };

@ApiTags('GDC and Gen3')
@Controller(`${GDC_PATH}/:program/:code/transactions/:transaction/close`)
export class DryRunsController {
  constructor(private readonly transactions: TransactionsService) {}

  @Post()
  @HttpCode(200)
  @ProgramProjectRole('submitter')
  @ApiOperation(CLOSE)
  async close(
    @CurrentTenant() tenant: Tenant,
    @Param('transaction', SerialPipe) id: number,
  ): Promise<object> {
    await this.transactions.close(tenant, id);
    return { code: 200, message: 'Closed transaction.', transaction_id: id };
  }

  @Put()
  @ProgramProjectRole('submitter')
  @ApiOperation(CLOSE)
  closeByPut(
    @CurrentTenant() tenant: Tenant,
    @Param('transaction', SerialPipe) id: number,
  ): Promise<object> {
    return this.close(tenant, id);
  }
}
