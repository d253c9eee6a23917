(** The error of any tree of sums, products and fused operations. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import FloatStatements Nearest.
Open Scope R_scope.

(** * The two factors of the bound *)

Lemma growth_nonneg k : 0 <= growth_of k.
Proof. pose proof roundoff_range. pose proof (pow_R1_Rle (1 + roundoff) k). unfold growth_of. lra. Qed.

Lemma underflow_nonneg k : 0 <= underflow_of k.
Proof.
  pose proof (growth_nonneg k). pose proof tiny_range. pose proof (pow_R1_Rle (1 + tiny) k).
  unfold underflow_of, growth_of in *. fold tiny. apply Rmult_le_pos; lra.
Qed.

Lemma growth_plus j k : growth_of (j + k) = growth_of j + growth_of k + growth_of j * growth_of k.
Proof. unfold growth_of. rewrite pow_add. ring. Qed.

Lemma underflow_plus j k : underflow_of (j + k) =
  underflow_of j * (1 + growth_of k) + underflow_of k * (1 + growth_of j) + underflow_of j * underflow_of k.
Proof. unfold underflow_of, growth_of. fold tiny. rewrite !pow_add. ring. Qed.

Lemma growth_one : growth_of 1 = roundoff.
Proof. unfold growth_of. ring. Qed.

Lemma underflow_one : underflow_of 1 = (1 + roundoff) * tiny.
Proof. unfold underflow_of. fold tiny. ring. Qed.

Lemma growth_le j k : (j <= k)%nat -> growth_of j <= growth_of k.
Proof. intros H. pose proof roundoff_range. apply Rplus_le_compat_r, Rle_pow; [lra | easy]. Qed.

Lemma underflow_le j k : (j <= k)%nat -> underflow_of j <= underflow_of k.
Proof.
  intros H. replace k with (j + (k - j))%nat by lia. rewrite underflow_plus.
  pose proof (growth_nonneg j). pose proof (growth_nonneg (k - j)).
  pose proof (underflow_nonneg j). pose proof (underflow_nonneg (k - j)). nra.
Qed.

(** * The bound passes through each operation *)

(** [within], with what an induction must know of the size and the reach. *)
Definition tracks (k : nat) (size reach exact result : R) : Prop :=
  Rabs exact <= size <= reach /\ within k size reach exact result.

Lemma tracks_weaken j k size reach reach' x y :
  tracks j size reach x y -> (j <= k)%nat -> reach <= reach' -> tracks k size reach' x y.
Proof.
  intros [Hsize H] Hk Hreach. split; [lra |]. pose proof (Rabs_pos x). apply Rle_trans with (1 := H).
  apply Rplus_le_compat; apply Rmult_le_compat;
    auto using growth_nonneg, underflow_nonneg, growth_le, underflow_le; lra.
Qed.

Lemma tracks_exact k reach x : Rabs x <= reach -> tracks k (Rabs x) reach x x.
Proof.
  intros H. split; [lra |]. unfold within. replace (x - x) with 0 by ring. rewrite Rabs_R0.
  pose proof (Rabs_pos x). pose proof (growth_nonneg k). pose proof (underflow_nonneg k). nra.
Qed.

Lemma tracks_size k size reach x y :
  tracks k size reach x y -> Rabs y <= size + (growth_of k * size + underflow_of k * reach).
Proof. intros [Hsize H]. pose proof (Rabs_triang_inv y x). unfold within in H. lra. Qed.

Lemma tracks_sum j k s r x y s' r' x' y' :
  tracks j s r x y -> tracks k s' r' x' y' -> tracks (Nat.max j k) (s + s') (r + r') (x + x') (y + y').
Proof.
  intros H H'. apply tracks_weaken with (k := Nat.max j k) (reach' := r) in H as [Hs H]; [| lia | lra].
  apply tracks_weaken with (k := Nat.max j k) (reach' := r') in H' as [Hs' H']; [| lia | lra].
  pose proof (Rabs_triang x x'). pose proof (Rabs_triang (y - x) (y' - x')). split; [lra |].
  unfold within in *. replace (y + y' - (x + x')) with (y - x + (y' - x')) by ring. lra.
Qed.

(** Multiply out the two bounds. Beside an underflow, a size may be raised to its reach. *)
Lemma tracks_product j k s r x y s' r' x' y' :
  tracks j s r x y -> tracks k s' r' x' y' -> tracks (j + k) (s * s') (r * r') (x * x') (y * y').
Proof.
  intros [Hs H] H'. pose proof (tracks_size _ _ _ _ _ H') as Hy'. destruct H' as [Hs' H'].
  pose proof (Rabs_pos x). pose proof (Rabs_pos x').
  split; [rewrite Rabs_mult; split; apply Rmult_le_compat; lra |].
  unfold within in *. replace (y * y' - x * x') with ((y - x) * y' + x * (y' - x')) by ring.
  eapply Rle_trans; [apply Rabs_triang |]. rewrite !Rabs_mult. eapply Rle_trans.
  { apply Rplus_le_compat; apply Rmult_le_compat; try apply Rabs_pos; [exact H | exact Hy' | apply Hs | exact H']. }
  rewrite growth_plus, underflow_plus. pose proof (growth_nonneg j). pose proof (growth_nonneg k).
  assert (0 <= underflow_of j * (1 + growth_of k) * r * (r' - s') /\
          0 <= underflow_of k * (1 + growth_of j) * r' * (r - s)); [| lra].
  split; repeat (apply underflow_nonneg || lra || apply Rmult_le_pos).
Qed.

(** An underflow is charged to the reach, which is why that must be at least 1. *)
Lemma tracks_nearest k size reach x y : 1 <= reach -> tracks k size reach x y -> tracks (S k) size reach x (nearest y).
Proof.
  intros Hreach H. pose proof (tracks_size _ _ _ _ _ H) as Hy. destruct H as [Hsize H]. split; [easy |].
  pose proof roundoff_range. pose proof tiny_range. pose proof (growth_nonneg k). pose proof (underflow_nonneg k).
  unfold within in *. replace (nearest y - x) with (nearest y - y + (y - x)) by ring.
  eapply Rle_trans; [apply Rabs_triang |]. pose proof (nearest_error y).
  apply (Rmult_le_compat_l roundoff) in Hy; [| lra].
  change (S k) with (1 + k)%nat. rewrite growth_plus, underflow_plus, growth_one, underflow_one.
  assert (tiny * 1 <= tiny * ((1 + roundoff) * (1 + growth_of k + underflow_of k) * reach)); [| lra].
  apply Rmult_le_compat_l; [lra |]. assert (1 <= (1 + roundoff) * (1 + growth_of k + underflow_of k)); nra.
Qed.

Lemma tracks_divide k size reach x y n : 0 < n -> tracks k size reach x y ->
  tracks k (size / n) (reach / n) (x / n) (y / n).
Proof.
  intros Hn%Rinv_0_lt_compat H. rewrite <- (Nat.add_0_r k). apply tracks_product; [easy |].
  rewrite <- (Rabs_pos_eq (/ n)) at 1 2 by lra. apply tracks_exact, Rle_refl.
Qed.

(** * Trees *)

Definition size_of (a : number) : R := Rabs (meant a).

Definition reach_of (a : number) : R := Rmax 1 (Rabs (meant a)).

Definition roundings_of (a : number) : nat := match a with Exact _ => O | Rounded _ => 1%nat end.

Lemma exactly_ge_one {A} (leaf : A -> R) e : (forall a, 1 <= leaf a) -> 1 <= exactly leaf e.
Proof. intros H. unfold exactly. induction e; simpl; auto; nra. Qed.

Lemma tree_tracks e :
  tracks (roundings roundings_of e) (exactly size_of e) (exactly reach_of e) (exactly meant e) (computed e).
Proof.
  assert (Hreach : forall e, 1 <= exactly reach_of e) by (intros; apply exactly_ge_one; intros; apply Rmax_l).
  induction e as [[x | x] | a Ha b Hb | a Ha b Hb | a Ha b Hb c Hc].
  - apply tracks_exact, Rmax_r.
  - apply tracks_nearest, tracks_exact, Rmax_r. apply Hreach.
  - now apply tracks_nearest, tracks_sum.
  - now apply tracks_nearest, tracks_product.
  - apply tracks_nearest, tracks_sum; [easy | now apply tracks_product | easy].
Qed.

Theorem expression_rounding_holds : expression_rounding.
Proof. intros e k Hk. apply (tracks_weaken _ _ _ _ _ _ _ (tree_tracks e) Hk (Rle_refl _)). Qed.
