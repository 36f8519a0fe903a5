"""The classes of the public Python API. Take them from `ccx_bridge`: these modules may move."""
