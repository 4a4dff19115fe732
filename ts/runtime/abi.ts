/** An address in linear memory; 0 is NULL. */
export type Pointer = number;

/** The module's exports, documented where wasm/ defines them. */
export interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  module_build_id(): number;
  module_start(): Pointer;

  heap_allocate(size: number): Pointer;
  heap_free(block: Pointer): void;
  heap_used(): number;
  secure_heap_start(size: number): number;
  buffer_new(size: number, span: Pointer): number;
  buffer_free(storage: Pointer): void;

  time_print(type: number, length: number, flags: number): number;
  time_print_into(
    type: number,
    length: number,
    flags: number,
    out: Pointer,
    capacity: number,
    overflow: number,
  ): number;
  time_check(type: number, length: number): number;
  time_unwrap_der(length: number): number;
  time_from_fields(year: number, month: number, day: number, hour: number, minute: number, second: number): number;
  time_add(type: number, length: number, days: number, seconds: number, generalized: number): number;
  time_diff(fromType: number, fromLength: number, toType: number, toLength: number): void;

  bio_write(bio: Pointer, data: Pointer, size: number): number;
  bio_read(bio: Pointer, out: Pointer, size: number): number;
  bio_gets(bio: Pointer, out: Pointer, size: number): number;
  bio_ctrl(bio: Pointer, command: number, number: number, pointer: Pointer): number;
  bio_flush(bio: Pointer): number;
  bio_push(bio: Pointer, next: Pointer): void;
  bio_pop(bio: Pointer): void;
  bio_free(bio: Pointer): void;
  bio_retry_flags(bio: Pointer): number;
  bio_method_name(bio: Pointer): Pointer;
  bio_method_type(bio: Pointer): number;
  bio_count(bio: Pointer, written: number): number;
  bio_dump(data: Pointer, size: number, indent: number, out: Pointer, capacity: number): number;

  memory_new(secure: number, maxSize: number, keepOnReset: number): Pointer;
  memory_new_read_only(data: Pointer, length: number): Pointer;
  memory_adopt(bio: Pointer, storage: Pointer, data: Pointer, length: number): void;
  memory_detach(bio: Pointer, span: Pointer): number;
  memory_reserve(bio: Pointer, size: number): Pointer;
  memory_unread(bio: Pointer): Pointer;
  memory_consume(bio: Pointer, size: number): void;

  null_sink_new(): Pointer;
  callback_new(fixed: number): Pointer;
  pair_new(firstSize: number, secondSize: number, halves: Pointer): number;
  datagram_new(bufferSize: number): Pointer;
  datagram_pair_new(firstSize: number, secondSize: number, halves: Pointer): number;
  datagram_send(bio: Pointer, data: Pointer, size: number, addresses: Pointer): number;
  datagram_receive(bio: Pointer, out: Pointer, size: number, addresses: Pointer): number;

  null_filter_new(): Pointer;
  buffer_filter_new(): Pointer;
  line_filter_new(): Pointer;
  read_filter_new(): Pointer;
  prefix_filter_new(prefix: Pointer, indent: number): Pointer;
  base64_filter_new(newlines: number): Pointer;

  pem_decode(text: Pointer, size: number, work: Pointer): number;
  x509_identify(data: Pointer, size: number): number;
  x509_read(data: Pointer, size: number, kind: number, text: Pointer, capacity: number, reading: Pointer): number;
  x509_skip_trust(data: Pointer, size: number): Pointer;
  pkcs7_open(data: Pointer, size: number, wanted: number, reading: Pointer): number;
}
