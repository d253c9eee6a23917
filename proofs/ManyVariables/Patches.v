(** The patch rule: the patch of a point holds it, lies in the unit cube, and has its nodes on the grid. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements GridStatements.
Open Scope R_scope.

Lemma whole_part r : 0 <= r -> exists k, Int_part r = Z.of_nat k /\ INR k <= r < INR k + 1.
Proof.
  intros Hr. destruct (base_Int_part r) as [Hlow Hhigh].
  assert (-1 < Int_part r)%Z by (apply lt_IZR; lra).
  exists (Z.to_nat (Int_part r)). rewrite INR_IZR_INZ, Z2Nat.id by lia. split; [reflexivity | lra].
Qed.

Lemma INR_min a b : INR (Nat.min a b) = Rmin (INR a) (INR b).
Proof.
  destruct (Nat.le_ge_cases a b).
  - rewrite Nat.min_l, Rmin_left; auto using le_INR.
  - rewrite Nat.min_r, Rmin_right; auto using le_INR.
Qed.

Lemma grid_plus m k i : grid m (k + i) = grid m k + INR i / INR m.
Proof. unfold grid. rewrite plus_INR. lra. Qed.

Lemma nodes_on_grid m k i : nodes (grid m k) (/ INR m) i = grid m (k + i).
Proof. now rewrite grid_plus. Qed.

Section Axis.
  Variables N m : nat.
  Hypothesis degree_fits : (1 <= N <= m)%nat.

  Let N_positive : 0 < INR N.
  Proof. apply lt_0_INR. lia. Qed.

  Let m_positive : 0 < INR m.
  Proof. apply lt_0_INR. lia. Qed.

  Lemma grid_le k i : grid m k <= grid m i <-> (k <= i)%nat.
  Proof.
    pose proof (Rinv_0_lt_compat _ m_positive). unfold grid. split; intros Hle.
    - apply INR_le. nra.
    - apply le_INR in Hle. nra.
  Qed.

  Lemma first_node_fits t : (first_node N m t + N <= m)%nat.
  Proof. unfold first_node. lia. Qed.

  Lemma patch_number t : 0 <= t ->
    exists k, Int_part (t * INR m / INR N) = Z.of_nat k /\ INR k * INR N <= t * INR m < INR k * INR N + INR N.
  Proof.
    intros Ht. set (r := t * INR m / INR N).
    assert (Hr : t * INR m = r * INR N) by (unfold r; field; lra).
    destruct (whole_part r) as (k & Hk & Hbounds); [nra |]. exists k. split; [exact Hk | nra].
  Qed.

  Lemma patch_corner_on_grid x j : 0 <= x j -> patch_corner N m x j = grid m (first_node N m (x j)).
  Proof.
    intros Hx. unfold patch_corner, first_node, grid. destruct (patch_number (x j) Hx) as (k & -> & _).
    now rewrite Nat2Z.id, <- INR_IZR_INZ, INR_min, mult_INR, minus_INR by lia.
  Qed.

  (** Either the patch is the one whose half-open interval holds the point, or it is moved back to end at 1. *)
  Lemma patch_holds_point d x : in_cube d origin 1 x -> in_cube d (patch_corner N m x) (INR N / INR m) x.
  Proof.
    intros Hx j Hj. specialize (Hx j Hj). unfold origin in Hx. unfold patch_corner.
    destruct (patch_number (x j)) as (k & -> & Hk); [lra |]. rewrite <- INR_IZR_INZ.
    set (first := Rmin _ _).
    assert (first <= x j * INR m <= first + INR N) by (unfold first, Rmin; destruct (Rle_dec _ _); nra).
    replace (x j) with (x j * INR m / INR m) by (field; lra).
    pose proof (Rinv_0_lt_compat _ m_positive). unfold Rdiv. nra.
  Qed.

  Lemma patch_within_cube x j : 0 <= x j -> 0 <= patch_corner N m x j /\ patch_corner N m x j + INR N / INR m <= 1.
  Proof.
    intros Hx. rewrite patch_corner_on_grid, <- grid_plus by assumption. split.
    - replace 0 with (grid m 0) by (unfold grid; simpl; lra). apply grid_le. lia.
    - replace 1 with (grid m m) by (unfold grid; field; lra). apply grid_le, first_node_fits.
  Qed.
End Axis.

Theorem patch_node_count_repaired_holds : patch_node_count_repaired.
Proof.
  intros d N m x HN Hx corner side. split; [now apply patch_holds_point |].
  intros j Hj k. unfold corner, side. rewrite patch_corner_on_grid by (assumption || now apply Hx).
  split; [reflexivity |]. split; [now apply first_node_fits |]. split; intros i; [apply nodes_on_grid |].
  now rewrite <- grid_plus, !(grid_le N m HN).
Qed.
