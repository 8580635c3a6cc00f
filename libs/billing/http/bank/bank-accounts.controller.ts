import { Body, Controller, Get, Param, Post, Put } from '@nestjs/common';
import { Answers, IdPath, Requires } from '#platform';
import { BankAccounts } from '../../application/bank/bank-accounts.js';
import {
  BankAccountEditRequest,
  BankAccountsView,
  BankAccountView,
  NewBankAccountRequest,
} from './bank.dto.js';

@Controller('api/v1/admin/bank-accounts')
export class BankAccountsController {
  constructor(private readonly accounts: BankAccounts) {}

  @Get()
  @Requires('billing:read')
  @Answers(200, BankAccountsView, "The company's bank accounts")
  async list(): Promise<BankAccountsView> {
    return { items: await this.accounts.list() };
  }

  @Post()
  @Requires('billing:write')
  @Answers(201, BankAccountView, 'Add an account that buyers may transfer to')
  create(@Body() request: NewBankAccountRequest): Promise<BankAccountView> {
    return this.accounts.create(request);
  }

  @Put(':id')
  @Requires('billing:write')
  @Answers(200, BankAccountView, 'Edit or deactivate an account; issued invoices keep what they say')
  edit(@Param() { id }: IdPath, @Body() request: BankAccountEditRequest): Promise<BankAccountView> {
    return this.accounts.edit(id, request);
  }
}
