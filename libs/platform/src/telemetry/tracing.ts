import { ROOT_CONTEXT, SpanStatusCode, isSpanContextValid, trace } from '@opentelemetry/api';
import type { Attributes, Span, SpanContext, SpanKind, Tracer } from '@opentelemetry/api';
import type { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { describeError } from '../logging.js';
import { currentScope, currentTrace, inScope, spanOf } from './scope.js';

export interface SpanDetails {
  kind?: SpanKind;
  attributes?: Attributes;
  /** A `traceparent`. Left out, it is the current span; null starts a new trace. */
  parent?: string | null;
  /** The `traceparent` of other work that this span takes up. */
  links?: (string | null)[];
}

/** A provider for each service and no global one, since embedded services share a process. */
export class Tracing {
  private readonly tracer: Tracer;

  private constructor(private readonly provider?: BasicTracerProvider) {
    this.tracer = (provider ?? trace).getTracer('accession');
  }

  /** The SDK reads the standard OTEL_ variables itself. Without an endpoint it is not even loaded. */
  static async start(service: string): Promise<Tracing> {
    const { OTEL_EXPORTER_OTLP_ENDPOINT: all, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: own } =
      process.env;
    if (!all && !own) return new Tracing();
    const sdk = await import('@opentelemetry/sdk-trace-base');
    const { OTLPTraceExporter } = await import('@opentelemetry/exporter-trace-otlp-http');
    const resources = await import('@opentelemetry/resources');
    const resource = resources
      .detectResources({ detectors: [resources.envDetector] })
      .merge(resources.resourceFromAttributes({ 'service.name': `accession-${service}` }));
    const spanProcessors = [new sdk.BatchSpanProcessor(new OTLPTraceExporter())];
    return new Tracing(new sdk.BasicTracerProvider({ resource, spanProcessors }));
  }

  begin(name: string, { parent = currentTrace(), links = [], ...options }: SpanDetails): Span {
    const above = spanOf(parent);
    const linked = links.flatMap((each) => spanOf(each) ?? []).map((context) => ({ context }));
    return this.tracer.startSpan(
      name,
      { ...options, links: linked },
      above ? trace.setSpanContext(ROOT_CONTEXT, above) : ROOT_CONTEXT,
    );
  }

  async within<Result>(
    name: string,
    details: SpanDetails,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const span = this.begin(name, details);
    try {
      return await inScope({ ...currentScope(), span: contextOf(span) }, work);
    } catch (error) {
      span.setStatus({ code: SpanStatusCode.ERROR, message: describeError(error) });
      throw error;
    } finally {
      span.end();
    }
  }

  async onApplicationShutdown(): Promise<void> {
    await this.provider?.shutdown().catch(() => undefined);
  }
}

/** Undefined when tracing is off and no caller brought a trace. */
export function contextOf(span: Span): SpanContext | undefined {
  return isSpanContextValid(span.spanContext()) ? span.spanContext() : undefined;
}
