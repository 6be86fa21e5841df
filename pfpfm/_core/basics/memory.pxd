"""Raw access to Python buffers, and a growing array for code that runs without the GIL."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy


cdef inline void* address(object buffer) except? NULL:
    """The first byte of a contiguous buffer, which the caller keeps alive; NULL for None."""
    cdef Py_buffer view
    if buffer is None:
        return NULL
    PyObject_GetBuffer(buffer, &view, PyBUF_SIMPLE)
    cdef void* first = view.buf
    PyBuffer_Release(&view)
    return first


cdef struct Vector:
    # All zero is an empty vector. The counts are in items, whose size the owner knows.
    void* items
    int64_t count
    int64_t capacity


cdef inline int reserve(Vector* vector, int64_t count, size_t item_size) except -1 nogil:
    cdef void* larger
    if count > vector.capacity:
        count = max(count, vector.capacity + vector.capacity // 2 + 16)
        larger = realloc(vector.items, count * item_size)
        if larger == NULL:
            with gil:
                raise MemoryError()
        vector.items = larger
        vector.capacity = count
    return 0


cdef inline void* append(Vector* vector, size_t item_size) except NULL nogil:
    """Add an item and return where to write it."""
    reserve(vector, vector.count + 1, item_size)
    vector.count += 1
    return <char*>vector.items + (vector.count - 1) * item_size


cdef inline int append_integer(Vector* vector, int64_t value) except -1 nogil:
    (<int64_t*>append(vector, sizeof(int64_t)))[0] = value
    return 0


cdef inline void release(Vector* vector) noexcept nogil:
    free(vector.items)
    vector.items = NULL
    vector.count = vector.capacity = 0


cdef inline object integers(object shape):
    """A new int64 array of zeros."""
    import numpy
    return numpy.zeros(shape, numpy.int64)


cdef inline object unset_integers(object shape):
    import numpy
    return numpy.empty(shape, numpy.int64)


cdef inline object take_integers(Vector* vector):
    """Move a vector of int64 into an array."""
    array = unset_integers(vector.count)
    if vector.count:
        memcpy(address(array), vector.items, vector.count * sizeof(int64_t))
    release(vector)
    return array
