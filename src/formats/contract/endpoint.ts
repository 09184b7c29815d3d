export const ENDPOINT_PATH = '/EWS/Exchange.asmx';

/** Takes the address of the site, or of the endpoint itself. */
export function endpointAt(url: string): string {
  const trimmed = url.replace(/\/+$/, '');
  return /\.asmx$/i.test(trimmed) ? trimmed : trimmed + ENDPOINT_PATH;
}
