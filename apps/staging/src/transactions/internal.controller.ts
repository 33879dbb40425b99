import { Body, Controller, Get, Header, Param, Post, Query } from '@nestjs/common';
import type { TransactionEntry, TransactionOpening, TransactionSource } from '#contracts';
import { Internal, SerialPipe } from '#platform';
import type { CheckedUnder } from '#rules';
import { TransactionsService } from './transactions.service.js';

@Controller('internal/projects/:project')
export class InternalTransactionsController {
  constructor(private readonly transactions: TransactionsService) {}

  @Post('transactions')
  @Internal()
  open(
    @Param('project', SerialPipe) project: number,
    @Body('opening') opening: TransactionOpening,
  ): Promise<number> {
    return this.transactions.open(project, opening);
  }

  @Post('immediate-transactions')
  @Internal()
  run(
    @Param('project', SerialPipe) project: number,
    @Body('opening') opening: TransactionOpening,
    @Body('checked') checked: CheckedUnder,
  ): Promise<TransactionEntry | null> {
    return this.transactions.runAtOnce(project, opening, checked);
  }

  @Get('transactions/:transaction')
  @Internal()
  @Header('content-type', 'application/json')
  entry(
    @Param('project', SerialPipe) project: number,
    @Param('transaction', SerialPipe) id: number,
  ): Promise<string> {
    return this.transactions.entryJson(project, id);
  }

  @Get('transactions/:transaction/source')
  @Internal()
  source(
    @Param('project', SerialPipe) project: number,
    @Param('transaction', SerialPipe) id: number,
    @Query('may_repeat') mayRepeat: string,
  ): Promise<TransactionSource> {
    return this.transactions.source(project, id, mayRepeat === 'true');
  }
}
