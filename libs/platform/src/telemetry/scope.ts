import { AsyncLocalStorage } from 'node:async_hooks';
import {
  ROOT_CONTEXT,
  defaultTextMapGetter,
  defaultTextMapSetter,
  trace,
} from '@opentelemetry/api';
import type { SpanContext } from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';

/** What the running code is working for. Logs and calls carry it on, and messages its span. */
export interface Scope {
  requestId?: string;
  span?: SpanContext;
}

const storage = new AsyncLocalStorage<Scope>();
const w3c = new W3CTraceContextPropagator();

export function currentScope(): Scope {
  return storage.getStore() ?? {};
}

export function inScope<Result>(scope: Scope, work: () => Result): Result {
  return storage.run(scope, work);
}

/** The W3C `traceparent` of the current span. */
export function currentTrace(): string | undefined {
  const { span } = currentScope();
  const carrier: { traceparent?: string } = {};
  if (span) w3c.inject(trace.setSpanContext(ROOT_CONTEXT, span), carrier, defaultTextMapSetter);
  return carrier.traceparent;
}

/** What carries the scope on to another service. */
export function scopeHeaders(): Record<string, string> {
  const [{ requestId }, traceparent] = [currentScope(), currentTrace()];
  return { ...(requestId && { 'x-request-id': requestId }), ...(traceparent && { traceparent }) };
}

export function spanOf(traceparent: unknown): SpanContext | undefined {
  return trace.getSpanContext(w3c.extract(ROOT_CONTEXT, { traceparent }, defaultTextMapGetter));
}
