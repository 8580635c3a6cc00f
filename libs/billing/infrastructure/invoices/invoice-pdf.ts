import { buffer } from 'node:stream/consumers';
import type { InvoiceWithNotes } from '../../domain/invoices/credit-note.js';
import { invoiceWording } from './invoice-wording.js';
import { pdfFont, printable } from './pdf-font.js';
import { type Column, INK, plainTable, ruledTable } from './pdf-table.js';

const MARGIN = 50;
const MUTED = '#6b7280';

const amount = (width: number): Column => ({ width, align: 'right' });

// Each set is 495 points wide, as is A4 within the margins.
const DETAILS: Column[] = [{ width: 130, color: MUTED }, { width: 365 }];
const LINES: Column[] = [{ width: 365 }, amount(130)];
const TOTALS: Column[] = [amount(365), amount(130)];
const NOTES: Column[] = [{ width: 115 }, { width: 92 }, amount(96), amount(96), amount(96)];

/** An A4 document, of as many pages as the credit notes need. */
export async function invoicePdf(invoice: InvoiceWithNotes): Promise<Buffer> {
  // Loaded on first use, so that no command pays for it at start-up.
  const [{ default: PdfDocument }, font] = await Promise.all([import('pdfkit'), pdfFont()]);
  const { title, facts, seller, buyer, lines, totals, payTo, creditNotes, notices } = invoiceWording(invoice);
  const info = { Title: invoice.number, CreationDate: invoice.createdAt };
  const pdf = new PdfDocument({ size: 'A4', margin: MARGIN, bufferPages: true, info });
  const section = (rows: string[][], columns: Column[]): void => {
    const cells = rows.map((row) => row.map((cell) => printable(cell, font)));
    ruledTable(pdf.moveDown(1.5), cells, columns);
  };

  // pdfkit takes a parsed font, though its type declarations do not say so.
  pdf.font(font as unknown as Buffer);
  pdf.fillColor(INK).fontSize(22).text(title).fontSize(9).moveDown();
  plainTable(pdf, facts, DETAILS);
  section(seller, DETAILS);
  section(buyer, DETAILS);
  section(lines, LINES);
  plainTable(pdf, totals, TOTALS);
  if (payTo) section(payTo, DETAILS);
  if (creditNotes) section(creditNotes, NOTES);
  pdf.moveDown(2).fillColor(MUTED).fontSize(8);
  for (const notice of notices) pdf.text(notice, { lineGap: 2 });
  numberPages(pdf, invoice.number);
  pdf.end();
  return buffer(pdf);
}

function numberPages(pdf: PDFKit.PDFDocument, number: string): void {
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    // Without `lineBreak: false`, text in the bottom margin would start a new page.
    pdf
      .fillColor(MUTED)
      .text(`${number}   ${page + 1} / ${count}`, MARGIN, pdf.page.height - 35, { lineBreak: false });
  }
}
