"""Measure and take apart pictures: the first study of [Gilmutdinov], as functions on planes."""
