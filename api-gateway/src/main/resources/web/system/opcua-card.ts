import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { api } from '../api/client';
import type { ClientCertificate, OpcUaEndpoint } from '../api/models';
import { formatDateTime } from '../text/time';
import { Action } from '../ui/action';
import { Query } from '../ui/query';
import { View } from '../ui/view';

/** In fours, so that it can be compared by eye with what a client shows. */
const grouped = (thumbprint: string) => thumbprint.replace(/.{4}(?=.)/g, '$& ');

/** Shows an admin this gateway's OPC UA server, and which clients it lets in. */
@customElement('pm-opcua-card')
export class OpcUaCard extends View {
  private readonly status = new Query(this, { args: () => null, load: api.opcUa, refreshMs: () => 5000 });
  private readonly change = new Action(this);

  protected override render() {
    const { server, certificates = [] } = this.status.result ?? {};
    return server
      ? html`<section class="card opcua" aria-label="OPC UA">
          <h2>OPC UA</h2>
          ${this.server(server)}
          <p class="muted">
            A client is listed here after its first try. Anyone can choose a name, so compare the thumbprint with the
            one that the client shows before you trust it.
          </p>
          ${this.change.renderFailure()}
          <ul>
            ${repeat(
              certificates,
              ({ thumbprint }) => thumbprint,
              (certificate) => this.client(certificate),
            )}
          </ul>
        </section>`
      : nothing;
  }

  private server({ url, thumbprint }: OpcUaEndpoint) {
    return html`<dl class="facts">
      <div>
        <dt>Endpoint</dt>
        <dd><code>${url}</code></dd>
      </div>
      <div>
        <dt>The server's thumbprint</dt>
        <dd><code>${grouped(thumbprint)}</code></dd>
      </div>
    </dl>`;
  }

  private client({ thumbprint, subject, application_uri, trusted, since }: ClientCertificate) {
    return html`<li>
      <div>
        <strong>${subject}</strong>
        <p class="muted">${application_uri}</p>
        <p><code>${grouped(thumbprint)}</code></p>
        <p>${trusted ? 'Trusted' : 'Refused'} since ${formatDateTime(since)}</p>
      </div>
      <button aria-disabled=${this.change.pending} @click=${() => this.setTrusted(thumbprint, !trusted)}>
        ${trusted ? 'Stop trusting' : 'Trust'}
      </button>
    </li>`;
  }

  private async setTrusted(thumbprint: string, trusted: boolean): Promise<void> {
    await this.change.run(() => api.trustCertificate(thumbprint, trusted));
    await this.status.reload();
  }
}
