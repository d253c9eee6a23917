(** The factors that the kernels multiply: their product is the basis, and none magnifies an underflow by much. *)

From Coq Require Import Reals List Bool Lia Lra.
From PPIGD Require Import Statements GridStatements Sums Lagrange Patches FloatStatements Expressions Totals AnyOrder.
Import ListNotations.
Open Scope R_scope.

(** * On the nodes 0 to [N] *)

Definition others (N i : nat) : list nat := filter (fun j => negb (Nat.eqb j i)) (seq 0 (S N)).

Definition unit_factors (N i : nat) (t : R) : list R :=
  if Nat.eqb N 1 then [if Nat.eqb i 0 then 1 - t else t]
  else if Nat.eqb N 3 then
    nth i [[/ 6; t - 3; t - 2; 1 - t]; [t / 2; t - 3; t - 2]; [t / 2; 1 - t; t - 3]; [t / 2; 1 - t; t - 2; - / 3]] []
  else / multiplied (fun j => INR i - INR j) (others N i) :: map (fun j => t - INR j) (others N i).

Lemma unit_factors_product N i t : (i <= N)%nat ->
  multiplied (fun a => a) (unit_factors N i t) = basis N (nodes 0 1) i t.
Proof.
  intros Hi. unfold unit_factors. destruct (Nat.eqb_spec N 1) as [-> | _]; [| destruct (Nat.eqb_spec N 3) as [-> | _]].
  - destruct i as [| [| i]]; try lia; unfold basis, nodes; simpl; field.
  - destruct i as [| [| [| [| i]]]]; try lia; unfold basis, nodes; simpl; field.
  - change (multiplied ?f (?a :: ?l)) with (a * multiplied f l). unfold others.
    rewrite multiplied_map, !multiplied_filter, basis_quotient, Rmult_comm. unfold Rdiv.
    f_equal; [| f_equal]; apply product_ext; intros j _; rewrite !nodes_unit; now destruct (Nat.eqb j i).
Qed.

Lemma others_count N i : (i <= N)%nat -> length (others N i) = N.
Proof.
  intros Hi. apply INR_eq. rewrite <- (Rmult_1_r (INR (length _))), <- total_const. unfold others.
  rewrite (total_filter_eq _ _ _ (fun j => 1 - indicator (Nat.eqb j i)))
    by (intros j _; destruct (Nat.eqb j i); simpl; ring).
  rewrite total_seq, sum_minus, sum_const, (sum_single _ _ i), Nat.eqb_refl, S_INR; [simpl; ring | lia |].
  now intros j _ ->%Nat.eqb_neq.
Qed.

Lemma cost_rounded l : cost (map Rounded l) = (2 * length l)%nat.
Proof. unfold cost. induction l; simpl in *; lia. Qed.

Lemma unit_factors_cost N i t : (i <= N)%nat -> (1 <= cost (map Rounded (unit_factors N i t)) <= 2 * N + 2)%nat.
Proof.
  intros Hi. rewrite cost_rounded. unfold unit_factors.
  destruct (Nat.eqb_spec N 1) as [-> | _]; [simpl; lia | destruct (Nat.eqb_spec N 3) as [-> | _]].
  - destruct i as [| [| [| [| i]]]]; simpl; lia.
  - cbn [length]. rewrite mapped_length, others_count; lia.
Qed.

Definition at_least_one (x : R) : R := Rmax 1 (Rabs x).

Lemma at_least_one_le x c : 1 <= c -> - c <= x <= c -> 1 <= at_least_one x <= c.
Proof. intros Hc Hx. split; [apply Rmax_l | now apply Rmax_lub, Rabs_le]. Qed.

(** Take off a node at one end. It is at most [N] away, and the other nodes still surround the point. *)
Lemma distances_le N : forall t, 0 <= t <= INR N -> product (S N) (fun j => at_least_one (t - INR j)) <= INR (fact N).
Proof.
  assert (Hpositive : forall x, 0 <= at_least_one x) by (intros; apply Rle_trans with 1; [lra | apply Rmax_l]).
  induction N as [| [| N] IH]; intros t Ht.
  - simpl in *. pose proof (at_least_one_le (t - 0) 1). lra.
  - simpl in *. pose proof (at_least_one_le (t - 0) 1). pose proof (at_least_one_le (t - 1) 1). nra.
  - rewrite fact_simpl, mult_INR. pose proof (pos_INR N). rewrite !S_INR in Ht. destruct (Rle_lt_dec t 1).
    + rewrite product_last, Rmult_comm. apply Rmult_le_compat; auto using product_nonneg.
      * apply at_least_one_le; rewrite !S_INR; lra.
      * apply IH. rewrite S_INR. lra.
    + rewrite product_first. apply Rmult_le_compat; auto using product_nonneg.
      * apply at_least_one_le; rewrite !S_INR; simpl; lra.
      * erewrite product_ext; [apply (IH (t - 1)); rewrite S_INR; lra |].
        intros j _. rewrite S_INR. simpl. f_equal. ring.
Qed.

Lemma scale_le_one N i : at_least_one (/ multiplied (fun j => INR i - INR j) (others N i)) = 1.
Proof.
  apply Rmax_left. rewrite Rabs_inv, <- multiplied_abs, <- Rinv_1. apply Rinv_le_contravar; [lra |].
  apply multiplied_ge_one. intros j [_ Hj%negb_true_iff%Nat.eqb_neq]%filter_In.
  apply Nat.lt_gt_cases in Hj as [H%le_INR | H%le_INR]; rewrite S_INR in H; split_Rabs; lra.
Qed.

Lemma unit_factors_reach N i t : 0 <= t <= INR N -> multiplied at_least_one (unit_factors N i t) <= INR (fact N).
Proof.
  intros Ht. unfold unit_factors. destruct (Nat.eqb_spec N 1) as [-> | _]; [| destruct (Nat.eqb_spec N 3) as [-> | _]].
  - simpl in *. rewrite Rmult_1_r. destruct (Nat.eqb i 0); apply at_least_one_le; lra.
  - simpl in Ht. replace (INR (fact 3)) with 6 by (simpl; ring).
    assert (Hsixth : at_least_one (/ 6) = 1) by (apply Rmax_left, Rabs_le; lra).
    assert (Hthird : at_least_one (- / 3) = 1) by (apply Rmax_left, Rabs_le; lra).
    (* Each list has at most two factors above 1. Which they are depends on the half of the patch. *)
    assert (at_least_one (t / 2) = 1 /\ at_least_one (1 - t) = 1 /\
              1 <= at_least_one (t - 2) <= 2 /\ 1 <= at_least_one (t - 3) <= 3 \/
            at_least_one (t - 2) = 1 /\ at_least_one (t - 3) = 1 /\
              1 <= at_least_one (t / 2) <= 2 /\ 1 <= at_least_one (1 - t) <= 3) as Hhalf.
    { destruct (Rle_lt_dec t 2); [left | right]; repeat (split; [apply Rmax_left, Rabs_le; lra |]).
      all: split; apply at_least_one_le; lra. }
    destruct i as [| [| [| [| [| i]]]]]; simpl; destruct Hhalf as [(H & H' & Hlarge) | (H & H' & Hlarge)].
    all: rewrite ?Hsixth, ?Hthird, ?H, ?H'; nra.
  - change (multiplied ?f (?a :: ?l)) with (f a * multiplied f l). rewrite scale_le_one, Rmult_1_l. unfold others.
    rewrite multiplied_map, multiplied_filter. apply Rle_trans with (2 := distances_le N t Ht), product_le.
    intros j _. assert (1 <= at_least_one (t - INR j)) by apply Rmax_l. destruct (negb _); lra.
Qed.

(** * On the grid *)

Definition offset (N m : nat) (x : R) : R := x * INR m - INR (first_node N m x).

Lemma factors_unit N m k x : factors N m k x = map Rounded (unit_factors N (k - first_node N m x) (offset N m x)).
Proof. reflexivity. Qed.

Lemma in_patch_spec N m k x : in_patch N m k x = true <-> (first_node N m x <= k <= first_node N m x + N)%nat.
Proof. unfold in_patch. now rewrite andb_true_iff, !Nat.leb_le. Qed.

Lemma offset_range N m x : (1 <= N <= m)%nat -> 0 <= x <= 1 -> 0 <= offset N m x <= INR N.
Proof.
  intros HN Hx. unfold offset, first_node. destruct (patch_number N m HN x) as (k & -> & Hk); [easy |].
  rewrite Nat2Z.id, INR_min, mult_INR, minus_INR by lia. pose proof (pos_INR m).
  unfold Rmin. destruct (Rle_dec _ _); nra.
Qed.

Lemma piecewise_basis_unit N m k x : (1 <= N <= m)%nat ->
  piecewise_basis N m k x = if in_patch N m k x then basis N (nodes 0 1) (k - first_node N m x) (offset N m x) else 0.
Proof.
  intros HN. assert (Hm : 0 < INR m) by (apply lt_0_INR; lia).
  rewrite <- (basis_rescale N (grid m (first_node N m x)) (/ INR m)) by now apply Rinv_0_lt_compat.
  replace (_ + _ * offset N m x) with x by (unfold grid, offset; field; lra). reflexivity.
Qed.

Lemma factors_product N m k x : (1 <= N <= m)%nat -> in_patch N m k x = true ->
  multiplied meant (factors N m k x) = piecewise_basis N m k x.
Proof.
  intros HN Hk. rewrite piecewise_basis_unit, Hk, factors_unit, multiplied_map by easy.
  apply in_patch_spec in Hk. apply unit_factors_product. lia.
Qed.

Lemma factors_cost N m k x : in_patch N m k x = true -> (1 <= cost (factors N m k x) <= 2 * N + 2)%nat.
Proof. intros Hk%in_patch_spec. apply unit_factors_cost. lia. Qed.

Lemma factors_reach N m k x : (1 <= N <= m)%nat -> 0 <= x <= 1 -> multiplied reach_of (factors N m k x) <= INR (fact N).
Proof. intros HN Hx. rewrite factors_unit, multiplied_map. now apply unit_factors_reach, offset_range. Qed.

Theorem basis_rounding_holds : basis_rounding.
Proof.
  intros N m k x result HN Hx Hk H. apply sums_to_tracks with (c := (2 * N + 1)%nat) in H.
  - rewrite Nat.add_0_r in H. apply tracks_restated with (1 := H); cbn [total fold_right]; rewrite Rplus_0_r.
    + now rewrite size_of_term, factors_product.
    + now apply factors_reach.
    + now apply factors_product.
  - intros t [<- | []]. pose proof (factors_cost N m k x Hk). lia.
Qed.
