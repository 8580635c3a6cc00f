import type * as api from '#api';
import { t } from '../words/language';

const MAX_BYTES = 100_000;

/** The file may have been saved again on its way here: Windows adds a byte-order mark, and PowerShell writes UTF-16. */
export async function activationRequestIn(file: Blob | undefined): Promise<api.ValidateRequest> {
  const bytes = new Uint8Array(
    file && file.size <= MAX_BYTES ? await file.arrayBuffer() : new ArrayBuffer(0),
  );
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  try {
    const request = JSON.parse(new TextDecoder(encoding).decode(bytes)) as Partial<api.ValidateRequest>;
    if (typeof request.deviceFingerprint === 'string') return request as api.ValidateRequest;
  } catch {
    // Not JSON, which gets the same answer as other JSON does.
  }
  throw new Error(
    t(
      'Choose the offline-request.json that bulc-lic wrote.',
      'bulc-lic가 만든 offline-request.json 파일을 선택해 주세요.',
    ),
  );
}
