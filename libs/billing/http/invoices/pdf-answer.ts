import { StreamableFile } from '@nestjs/common';
import { AnswersFile } from '#platform';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import { invoicePdf } from '../../infrastructure/invoices/invoice-pdf.js';

const PDF = 'application/pdf';

export function AnswersPdf(summary: string): MethodDecorator {
  return AnswersFile(PDF, { type: 'string', format: 'binary' }, summary);
}

export async function pdfAnswer(invoice: InvoiceWithNotes): Promise<StreamableFile> {
  const disposition = `attachment; filename="${invoice.number}.pdf"`;
  return new StreamableFile(await invoicePdf(invoice), { type: PDF, disposition });
}
