# The C form of vectors.py.
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer

cdef inline object filled(object array, list values, Py_ssize_t start):
    cdef Py_buffer view
    cdef Py_ssize_t i
    PyObject_GetBuffer(array, &view, PyBUF_WRITABLE)
    try:
        for i in range(view.len // <Py_ssize_t>sizeof(double)):
            (<double*>view.buf)[i] = values[start + i]
    finally:
        PyBuffer_Release(&view)
    return array
