// Package hugeheap puts the start of the Go heap on huge pages. It is for
// commands: a library must leave the heap of its process alone.
//
// A run of a few milliseconds spends most of them on page faults. On a virtual
// machine, touching 4 MiB took 14 ms in small pages and 0.4 ms in huge ones.
// Many systems grant huge pages only on request, and a request lasts only for
// memory that the runtime has already mapped. So the package has a stretch of
// heap mapped, asks for huge pages there, and leaves it free for the program.
// Nothing depends on its success.
package hugeheap
