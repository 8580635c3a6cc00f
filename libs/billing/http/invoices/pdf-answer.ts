import { applyDecorators, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import { ErrorView } from '#platform';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import { invoicePdf } from '../../infrastructure/invoices/invoice-pdf.js';

const PDF = 'application/pdf';

export function AnswersPdf(summary: string): MethodDecorator {
  const content = { [PDF]: { schema: { type: 'string', format: 'binary' } } };
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: 'Success', content }),
    ApiResponse({ status: 'default', description: 'An error', type: ErrorView }),
  );
}

export async function pdfAnswer(invoice: InvoiceWithNotes): Promise<StreamableFile> {
  const disposition = `attachment; filename="${invoice.number}.pdf"`;
  return new StreamableFile(await invoicePdf(invoice), { type: PDF, disposition });
}
