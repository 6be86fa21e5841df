"""Large buffers that are allocated and freed without the interpreter's lock.

Either may take a millisecond, when the heap grows or shrinks, and all other threads would wait.
"""

from cpython.buffer cimport PyBuffer_FillInfo
from libc.stdlib cimport free, malloc

cdef extern from *:
    """
    #include <stdint.h>
    #include <sys/mman.h>
    static void prefer_huge_pages(char *start, size_t size) {
    #ifdef MADV_HUGEPAGE
        size_t skipped = -(uintptr_t)start & 0xFFFF;
        if (size >= 4 << 20) madvise(start + skipped, size - skipped, MADV_HUGEPAGE);
    #endif
    }
    """
    void prefer_huge_pages(char* start, size_t size) nogil


cdef class Memory:
    cdef char* start
    cdef Py_ssize_t size

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, self.start, self.size, False, flags)

    def __dealloc__(self):
        with nogil:
            free(self.start)


def new_buffer(Py_ssize_t size):
    """Return that many bytes, of any content."""
    cdef Memory memory = Memory()
    with nogil:
        memory.start = <char*>malloc(size + 1)
        if memory.start:
            prefer_huge_pages(memory.start, size)
    if not memory.start:
        raise MemoryError(f"cannot allocate {size} bytes")
    memory.size = size
    return memoryview(memory)
