/* When malloc gives memory back to the system.
 *
 * Left to itself it does so after every job, and the next job pays a page fault for each 4 KiB that
 * it touches, which for a small job costs more than the solve. So freed memory is kept while there
 * is work, and each thread returns its own once it has been idle for a moment. */
#ifndef CLEAVE_SERVER_BASE_HEAP_H
#define CLEAVE_SERVER_BASE_HEAP_H

#define HEAP_IDLE_SECONDS 2.0

/* Call once, before any other thread exists. */
void heap_init(void);

/* Returns the free memory at the top of the calling thread's heap, and in the gaps of all heaps. */
void heap_trim(void);

#endif
